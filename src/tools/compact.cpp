#include "tools/compact.hpp"

#include "source/text.hpp"

namespace bitloom::tools {

std::string compacted(const ParsedProgram& program, std::uint64_t width, Meter& meter) {
    std::string text;
    std::uint64_t column = 0;
    const auto end_line = [&] {
        text += '\n';
        column = 0;
    };
    program.compact([&](std::string_view piece) {
        const std::size_t capacity = text.capacity();
        const std::size_t length = count_characters(piece);
        if (column > 0 && column + length > width) end_line();
        text += piece;
        column += length;
        if (column >= width) end_line();
        meter.hold(text.capacity() - capacity);
        meter.spend(piece.size());
    });
    meter.hold(program.appendix().size());
    text += program.appendix();
    // Loading must take the text as it stands: not its first line for the shell's, nor NULs in names for UTF-16.
    if (starts_with_shell_line(text)) text.insert(0, "\n");
    if (text.find('\0') != std::string::npos) text.insert(0, "\uFEFF");
    return text;
}

}  // namespace bitloom::tools
