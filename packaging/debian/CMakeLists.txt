# The Debian package.

# As with Debian's own tools, whoever makes the package is named by DEBFULLNAME and DEBEMAIL.
if(DEFINED ENV{DEBFULLNAME} AND DEFINED ENV{DEBEMAIL})
    set(CPACK_PACKAGE_CONTACT "$ENV{DEBFULLNAME} <$ENV{DEBEMAIL}>")
else()
    set(CPACK_PACKAGE_CONTACT "The Bitloom authors <nobody@bitloom.invalid>")
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_SOURCE_DIR}/layout.cmake)
set(CPACK_PACKAGE_DESCRIPTION "Runs, checks, debugs and compacts programs in four esoteric languages of bits
and bytes. Includes stand-ins for their official tools, and a C++ library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
# Only a program that embeds the library needs the -dev packages.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, g++, libasmjit-dev, libutf8proc-dev, graphviz, iverilog, python3, yosys")
set(CPACK_OUTPUT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CPackConfig.cmake)
include(CPack)
