// Reading and writing files, with messages that name the cause.

#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace bitloom::cli {

// A file open for reading; "-" is standard input. Failures are thrown as wrong usage.
class InputFile {
public:
    explicit InputFile(const std::string& path);
    InputFile(const InputFile&) = delete;
    InputFile& operator=(const InputFile&) = delete;
    ~InputFile();

    // As Streams::read: nothing if no input comes within a moment.
    std::optional<std::size_t> read_some(std::span<char> buffer) const;
    // Throws if the file is too large for a source, without reading it where its size is known.
    std::string read_source() const;
    bool is_terminal() const;

private:
    std::string path_;
    int descriptor_;
};

// Returns 0, or the reason as an errno value.
int write_all(int descriptor, std::string_view bytes);

// Throws wrong usage: "cannot VERB NAME", and the reason for this errno value.
[[noreturn]] void refuse_file(std::string_view verb, std::string_view name, int error);

}  // namespace bitloom::cli
