#pragma once

#include "page.hpp"

namespace bitloom::web {

// Runs the plain machine, and tells the page how often each command has run. That comes however the run ends.
void run_profiled(const Loaded& loaded, Runtime& runtime);

}  // namespace bitloom::web
