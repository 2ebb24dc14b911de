// All that a page of the manual has to do.

import { offerThemes } from "./theme";

offerThemes();
