// The linker puts this in the place of std::terminate, which nearly every function that cleans up refers to.
//
// The library's own is two small functions that call each other. WebKit's optimiser inlines that circle until its
// budget is spent, in every caller, which makes a tiny function as slow to compile as a large one. It has one queue,
// so a run that wants a new unit waits behind hundreds of those.

[[noreturn]] void give_up() noexcept asm("__wrap__ZSt9terminatev");

void give_up() noexcept { __builtin_trap(); }
