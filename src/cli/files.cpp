#include "cli/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>

#include "cli/process.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::cli {
namespace {

[[noreturn]] void refuse_file(std::string_view verb, const std::string& path, int error) {
    const char* reason = std::strerror(error);
    if (error == EISDIR) reason = "it is a folder (a directory), not a file";
    if (error == ENOENT) reason = "no such file or folder";
    misuse(fmt::format("cannot {} {}: {}", verb, path == "-" ? "standard input" : path, reason));
}

bool becomes_ready(int descriptor, short event) {
    constexpr int milliseconds = 20;
    pollfd wanted{descriptor, event, 0};
    return poll(&wanted, 1, milliseconds) > 0;
}

int write_and_close(int descriptor, std::string_view contents) {
    const int error = write_all(descriptor, contents);
    return close(descriptor) != 0 && error == 0 ? errno : error;
}

mode_t new_file_mode() {
    const mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

}  // namespace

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
    refuse_file("read", path_, errno);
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

void replace_file(const std::string& path, std::string_view contents) {
    struct stat old {};
    const bool exists = stat(path.c_str(), &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {  // a device or a pipe has no contents to lose
        const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
        if (const int error = descriptor < 0 ? errno : write_and_close(descriptor, contents)) {
            refuse_file("write", path, error);
        }
        return;
    }
    if (exists && access(path.c_str(), W_OK) != 0) refuse_file("write", path, errno);

    // The draft goes beside the file that a link leads to, so that the link survives.
    const std::filesystem::path target = exists ? std::filesystem::canonical(path) : std::filesystem::path(path);
    std::string draft = target.parent_path() / ".bitloom-XXXXXX";
    let_finish();
    const int descriptor = mkstemp(draft.data());
    if (descriptor < 0) refuse_file("write", path, errno);
    fchmod(descriptor, exists ? old.st_mode & 07777 : new_file_mode());
    int error = write_and_close(descriptor, contents);
    if (error == 0 && rename(draft.c_str(), target.c_str()) != 0) error = errno;
    if (error != 0) {
        unlink(draft.c_str());
        refuse_file("write", path, error);
    }
}

}  // namespace bitloom::cli
