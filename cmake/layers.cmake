# bitloom_layer(NAME [DEPENDENCY...]) makes the library bitloom_NAME from the C++ files in the current folder.
function(bitloom_layer name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_library(bitloom_${name} STATIC ${sources})
    target_link_libraries(bitloom_${name} PUBLIC ${ARGN})
endfunction()

# bitloom_folders(NAME FOLDER...) adds the C++ files in these folders to that library.
function(bitloom_folders name)
    list(TRANSFORM ARGN APPEND /*.cpp)
    file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
    target_sources(bitloom_${name} PRIVATE ${sources})
endfunction()

# bitloom_command(NAME) makes the command NAME from main/NAME.cpp.
function(bitloom_command name)
    add_executable(${name}_command main/${name}.cpp)
    set_target_properties(${name}_command PROPERTIES OUTPUT_NAME ${name})
    target_link_libraries(${name}_command PRIVATE bitloom_cli)
    bitloom_link_lean(${name}_command)
endfunction()

# bitloom_link_lean(TARGET) links an executable statically, if that is wanted and can be done.
function(bitloom_link_lean target)
    if(BITLOOM_STATIC)
        target_link_options(${target} PRIVATE -static)
    endif()
endfunction()
