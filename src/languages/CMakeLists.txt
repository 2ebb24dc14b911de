bitloom_layer(languages bitloom_engines)

# Every folder here is a language.
file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(folder IN LISTS folders)
    cmake_path(GET folder PARENT_PATH folder)
    cmake_path(GET folder FILENAME language)
    add_subdirectory(${language})
    target_link_libraries(bitloom_languages PUBLIC bitloom_${language})
endforeach()
