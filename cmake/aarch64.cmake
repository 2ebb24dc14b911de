# A toolchain file: builds for AArch64 with Debian's cross compiler, and runs what it builds under QEMU.
# AARCH64_ROOT is the folder that scripts/aarch64-libraries has filled.

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64)

set(CMAKE_TRY_COMPILE_PLATFORM_VARIABLES AARCH64_ROOT)
set(CMAKE_FIND_ROOT_PATH ${AARCH64_ROOT})
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)

# Static programs need no arm64 loader or libraries to run.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-static -L${AARCH64_ROOT}/usr/lib/aarch64-linux-gnu")
