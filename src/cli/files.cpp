#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstring>

#include "cli/process.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::cli {
namespace {

bool becomes_ready(int descriptor, short event) {
    constexpr int milliseconds = 20;
    pollfd wanted{descriptor, event, 0};
    return poll(&wanted, 1, milliseconds) > 0;
}

}  // namespace

void refuse_file(std::string_view verb, std::string_view name, int error) {
    const char* reason = std::strerror(error);
    if (error == EISDIR) reason = "it is a folder (a directory), not a file";
    if (error == ENOENT) reason = "no such file or folder";
    misuse(fmt::format("cannot {} {}: {}", verb, name, reason));
}

// O_NONBLOCK keeps the opening of a named pipe from waiting past the timeout.
InputFile::InputFile(const std::string& path)
    : path_(path), descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
    if (descriptor_ < 0) refuse_file("read", path, errno);
    struct stat status {};
    if (path != "-" && fstat(descriptor_, &status) == 0 && S_ISDIR(status.st_mode)) {
        close(descriptor_);
        refuse_file("read", path, EISDIR);
    }
}

InputFile::~InputFile() {
    if (path_ != "-") close(descriptor_);
}

std::optional<std::size_t> InputFile::read_some(std::span<char> buffer) const {
    if (!becomes_ready(descriptor_, POLLIN)) return std::nullopt;
    const ssize_t count = read(descriptor_, buffer.data(), buffer.size());
    if (count >= 0) return count;
    if (errno == EINTR || errno == EAGAIN) return std::nullopt;
    refuse_file("read", path_ == "-" ? "standard input" : path_, errno);
}

std::string InputFile::read_source() const {
    std::string bytes;
    struct stat status {};
    if (fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode)) {
        check_source_size(status.st_size);
        bytes.reserve(status.st_size);
    }
    std::array<char, 1 << 16> buffer;
    while (true) {
        check_interruption();
        const auto count = read_some(buffer);
        if (count == 0) return bytes;
        check_source_size(bytes.size() + count.value_or(0));
        bytes.append(buffer.data(), count.value_or(0));
    }
}

bool InputFile::is_terminal() const { return isatty(descriptor_) != 0; }

int write_all(int descriptor, std::string_view bytes) {
    while (!bytes.empty()) {
        const ssize_t count = write(descriptor, bytes.data(), bytes.size());
        if (count < 0 && errno != EINTR && errno != EAGAIN) return errno;
        if (count > 0) bytes.remove_prefix(count);
        if (!bytes.empty() && !becomes_ready(descriptor, POLLOUT)) check_interruption();
    }
    return 0;
}

}  // namespace bitloom::cli
