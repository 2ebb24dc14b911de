# A static libedit needs the libraries beneath it named too.
if(BITLOOM_STATIC AND NOT BITLOOM_SANITIZE)
    set(line_editor edit tinfo bsd md)
else()
    set(line_editor edit)
endif()

bitloom_layer(cli bitloom_api bitloom_booleanfu_proof bitloom_editor ${line_editor})
bitloom_folders(cli debug)
set_source_files_properties(command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Every file in main/ is a command.
file(GLOB mains CONFIGURE_DEPENDS main/*.cpp)
foreach(main IN LISTS mains)
    cmake_path(GET main STEM command)
    bitloom_command(${command})
endforeach()
