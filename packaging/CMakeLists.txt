# What `cmake --install` installs.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# The installed library is the layers below the command line, in one archive.
set(layers api languages engines ir runtime source)
file(GLOB languages RELATIVE ${PROJECT_SOURCE_DIR}/src/languages ${PROJECT_SOURCE_DIR}/src/languages/*/CMakeLists.txt)
list(TRANSFORM languages REPLACE "/.*" "")
list(APPEND layers ${languages})
list(TRANSFORM layers REPLACE ".+" "$<TARGET_OBJECTS:bitloom_\\0>")
add_library(bitloom STATIC ${layers})
add_library(bitloom::bitloom ALIAS bitloom)
add_dependencies(bitloom bitloom_api)
set_target_properties(bitloom PROPERTIES LINKER_LANGUAGE CXX)
target_compile_features(bitloom PUBLIC cxx_std_20)
target_include_directories(bitloom PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(bitloom PRIVATE $<BUILD_INTERFACE:use::utf8proc>)

if(TARGET use::asmjit)
    target_link_libraries(bitloom PRIVATE asmjit::asmjit)
    set(with_asmjit ON)
endif()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/bitloom)
configure_file(bitloom-config.cmake.in bitloom-config.cmake @ONLY)
write_basic_package_version_file(bitloom-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(TARGETS bitloom EXPORT bitloom-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT bitloom-targets NAMESPACE bitloom:: DESTINATION ${package_folder})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/bitloom-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/bitloom-config-version.cmake
        DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/bitloom TYPE INCLUDE)

# Manual pages and completions are written from the commands' own descriptions.
file(GLOB writers CONFIGURE_DEPENDS manuals/*.cpp)
add_executable(write_manuals ${writers})
set_target_properties(write_manuals PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
target_compile_options(write_manuals PRIVATE -O0)
target_link_libraries(write_manuals PRIVATE bitloom_cli)
add_custom_command(OUTPUT share/man/man1/bitloom.1 COMMAND write_manuals share DEPENDS write_manuals)

set(commands bitloom_command boolx_command compactorx_command bologna_command)
add_custom_target(commands ALL DEPENDS ${commands} bitloom share/man/man1/bitloom.1)
install(TARGETS ${commands})
install(DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/share/ TYPE DATA)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/editors/vim/ DESTINATION ${CMAKE_INSTALL_DATADIR}/vim/vimfiles)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/examples ${PROJECT_SOURCE_DIR}/lib DESTINATION ${CMAKE_INSTALL_DATADIR}/bitloom
        USE_SOURCE_PERMISSIONS)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/README.md TYPE DOC)
bitloom_notices(copyright asmjit cadical CLI11 fmt json libedit utf8proc)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/copyright TYPE DOC)
if(BITLOOM_STATIC AND BITLOOM_HAS_GLIBC)
    install(FILES ${PROJECT_SOURCE_DIR}/licences/LGPL-2.1.txt TYPE DOC)
endif()

add_subdirectory(debian)
