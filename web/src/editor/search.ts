// Find and replace, in which a backslash is itself, since in BoolX it is a command.

import { search, searchKeymap, SearchQuery, setSearchQuery } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";

// The search panel forgets that setting as soon as something is typed into it.
const staysLiteral = EditorState.transactionExtender.of(({ effects }) => {
  const query = effects.find((effect) => effect.is(setSearchQuery))?.value;
  if (!query || query.literal) return null;
  const { search, replace, caseSensitive, regexp, wholeWord } = query;
  const literal = new SearchQuery({ search, replace, caseSensitive, regexp, wholeWord, literal: true });
  return { effects: setSearchQuery.of(literal) };
});

export const searching: Extension = [search({ top: true, literal: true }), staysLiteral, keymap.of(searchKeymap)];
