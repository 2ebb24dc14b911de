# bitloom_embed(TARGET FUNCTION FILE) gives the target a `std::string_view bitloom::FUNCTION()` that returns the file's
# bytes. The file may be one that the build makes.
function(bitloom_embed target function file)
    cmake_path(ABSOLUTE_PATH file)
    string(REGEX MATCH "^(.*)::(.*)$" parts bitloom::${function})
    set(namespace ${CMAKE_MATCH_1})
    set(name ${CMAKE_MATCH_2})
    string(MAKE_C_IDENTIFIER bitloom_${function} symbol)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded_${name}.cpp)
    # A section of its own lets the linker drop the bytes from a command that never asks for them.
    file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [=[
#include <string_view>
asm(R"(.pushsection .rodata.@symbol@, "a"
.globl @symbol@_begin, @symbol@_end
@symbol@_begin: .incbin "@file@"
@symbol@_end: .popsection)");
extern "C" const char @symbol@_begin[], @symbol@_end[];
namespace @namespace@ {
std::string_view @name@() { return {@symbol@_begin, @symbol@_end}; }
}
]=])
    target_sources(${target} PRIVATE ${source})
    set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS ${file} SKIP_UNITY_BUILD_INCLUSION ON)
endfunction()
