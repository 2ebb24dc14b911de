bitloom_layer(cli bitloom_api bitloom_booleanfu_proof)
set_source_files_properties(command.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Every file in main/ is a command.
file(GLOB mains CONFIGURE_DEPENDS main/*.cpp)
foreach(main IN LISTS mains)
    cmake_path(GET main STEM command)
    bitloom_command(${command})
endforeach()
