// The page as a visitor meets it. The parts are one test file, so that they share a browser.

import "./keeping";
import "./recovering";
import "./editing";
import "./insight";
import "./output";
import "./compiling";
import "./debugging";
import "./pictures";
import "./site";
