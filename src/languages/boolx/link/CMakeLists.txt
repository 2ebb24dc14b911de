bitloom_layer(boolx_link bitloom_boolx)

# The library is built in, so that linking needs no files but the program's.
file(GLOB routine_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/boolx/*.bx)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${routine_files})
set(routines "")
foreach(file IN LISTS routine_files)
    cmake_path(GET file STEM name)
    file(READ ${file} text)
    string(APPEND routines "{\"${name}\", R\"boolx(${text})boolx\"},\n")
endforeach()
configure_file(library.cpp.in library.cpp @ONLY)
target_sources(bitloom_boolx_link PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/library.cpp)
