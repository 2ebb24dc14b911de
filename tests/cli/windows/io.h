/* Stands in for the text mode of the C library on Windows, where there is no Wine. */
#pragma once
#include <stdio.h>

#define _O_BINARY 0x8000

static int stream_modes[2];

static int _isatty(int descriptor) { return (void)descriptor, 0; }
static int _setmode(int descriptor, int mode) { return stream_modes[descriptor] = mode; }

static int windows_putchar(int byte) {
    if (byte == '\n' && stream_modes[1] != _O_BINARY) putchar('\r');
    return putchar(byte);
}

static size_t windows_read_byte(unsigned char *byte) {
    return fread(byte, 1, 1, stdin) == 1 && (*byte != 26 || stream_modes[0] == _O_BINARY);
}

#undef putchar
#define putchar windows_putchar
#define fread(byte, size, count, stream) windows_read_byte(byte)
