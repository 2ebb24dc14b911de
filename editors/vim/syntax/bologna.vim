" Vim syntax file for Bologna
if exists("b:current_syntax")
  finish
endif

syntax match Identifier "[<>:]" nextgroup=bolognaOperand
syntax match Type "[-+*/]" nextgroup=bolognaOperand
syntax match Type "_"
syntax match Special "\." nextgroup=bolognaOperand
syntax match Special ",\|#\d*\_s*\."
syntax match Repeat "[][{~]"
syntax match Repeat "}" nextgroup=bolognaOperand
syntax match Error "?"
syntax match Conditional "?(\(#\d*\|\d\+\)[<>=!]\(#\d*\|\d\+\)){"
syntax match bolognaOperand "#\d*\|\d\+" contained
syntax region Comment start=/"/ end=/"/ contains=@Spell
highlight default link bolognaOperand Number
syntax match Comment "\%^#! \=/.*"

let b:current_syntax = "bologna"
