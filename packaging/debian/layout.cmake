# Rearranges the installed files as Debian's policy wants them, just before they are packed.

set(share ${CPACK_TEMPORARY_INSTALL_DIRECTORY}/usr/share)
set(doc ${share}/doc/bitloom)

# Debian's zsh looks for a package's completions in a folder of its own.
file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)

if(EXISTS ${doc}/LGPL-2.1.txt)
    file(REMOVE ${doc}/LGPL-2.1.txt)
    file(APPEND ${doc}/copyright
         "\nOn Debian, the GNU Lesser General Public License is in\n/usr/share/common-licenses/LGPL-2.1, and the GNU "
         "General Public License in\n/usr/share/common-licenses/GPL-3.\n")
    # The LGPL asks for the source of the very version that is linked in.
    execute_process(COMMAND dpkg-query -W -f [[${source:Version}]] libc6-dev OUTPUT_VARIABLE glibc)
    file(APPEND ${doc}/copyright "\nThis package was linked with Debian's glibc ${glibc}.\n")
    configure_file(${CMAKE_CURRENT_LIST_DIR}/lintian-overrides ${share}/lintian/overrides/bitloom COPYONLY)
endif()

string(TIMESTAMP date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE ${doc}/changelog "bitloom (${CPACK_PACKAGE_VERSION}) unstable; urgency=medium\n\n"
     "  * Package Bitloom ${CPACK_PACKAGE_VERSION}. Its history is in its Git repository.\n\n"
     " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")

file(GLOB pages ${share}/man/man1/*.1)
execute_process(COMMAND gzip -9n ${doc}/changelog ${pages} COMMAND_ERROR_IS_FATAL ANY)

# Neither the builder's umask nor the checkout's may show.
execute_process(COMMAND chmod -R u=rwX,go=rX ${CPACK_TEMPORARY_INSTALL_DIRECTORY}/usr COMMAND_ERROR_IS_FATAL ANY)
