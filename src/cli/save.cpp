// The safest way to write a file is to rename a finished draft over it. But that makes a new file, so it is right only
// where nobody could tell the two apart. Any other file is overwritten in place, once there is sure to be room.

#include "cli/save.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __linux__
#include <linux/limits.h>
#include <linux/magic.h>
#include <sys/vfs.h>
#include <sys/xattr.h>
#endif

#include <cerrno>
#include <csignal>
#include <filesystem>
#include <optional>
#include <random>
#include <system_error>
#include <utility>

#include "cli/files.hpp"
#include "cli/process.hpp"
#include "source/text.hpp"

namespace bitloom::cli {
namespace {

namespace fs = std::filesystem;

// Without set-user-ID and set-group-ID, which were granted to the old contents.
constexpr mode_t kept_mode_bits = 01777;

void throw_if(int error) {
    if (error != 0) throw std::system_error(error, std::generic_category());
}

int checked(int result) {
    if (result < 0) throw_if(errno);
    return result;
}

class OutputFile {
public:
    explicit OutputFile(int descriptor) : descriptor_(descriptor) {}
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile() { close(descriptor_); }

    int descriptor() const { return descriptor_; }
    void write(std::string_view bytes) const { throw_if(write_all(descriptor_, bytes)); }
    // Some file systems report a failed write no sooner than this.
    void commit() const {
        if (fsync(descriptor_) != 0 && errno != EINVAL) throw_if(errno);
    }

private:
    int descriptor_;
};

// Defers every signal, so that none ends the process with a file half written or a draft left behind.
class SignalsDeferred {
public:
    SignalsDeferred() {
        sigset_t all;
        sigfillset(&all);
        sigprocmask(SIG_BLOCK, &all, &before_);
    }
    SignalsDeferred(const SignalsDeferred&) = delete;
    SignalsDeferred& operator=(const SignalsDeferred&) = delete;
    ~SignalsDeferred() { sigprocmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

// Opening a named pipe waits for its reader.
OutputFile open_existing(const fs::path& path, int flags) {
    while (true) {
        check_interruption();
        const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC | O_NOCTTY | flags);
        if (descriptor >= 0 || errno != EINTR) return OutputFile(checked(descriptor));
    }
}

#ifdef __linux__
// /dev/stdout and /dev/fd/3 lead into /proc, where a link stands for an open file rather than for its name.
bool is_in_proc(const fs::path& path) {
    struct statfs system {};
    return statfs(path.parent_path().c_str(), &system) == 0 && system.f_type == PROC_SUPER_MAGIC;
}

bool has_extended_attributes(const fs::path& path) { return listxattr(path.c_str(), nullptr, 0) > 0; }

// An access list is one of them, and the new file may have inherited its folder's. Capabilities were granted to the old
// contents.
void copy_extended_attributes(const fs::path& from, int to) {
    if (fremovexattr(to, "system.posix_acl_access") != 0 && errno != ENODATA && errno != ENOTSUP) throw_if(errno);
    if (!has_extended_attributes(from)) return;
    std::string names(XATTR_LIST_MAX, '\0');
    names.resize(checked(static_cast<int>(listxattr(from.c_str(), names.data(), names.size()))));
    std::string value(XATTR_SIZE_MAX, '\0');
    for (std::size_t at = 0; at < names.size(); at = names.find('\0', at) + 1) {
        const char* const name = &names[at];
        if (std::string_view(name) == "security.capability") continue;
        const int size = checked(static_cast<int>(getxattr(from.c_str(), name, value.data(), value.size())));
        checked(fsetxattr(to, name, value.data(), size, 0));
    }
}
#else
bool is_in_proc(const fs::path& /*path*/) { return false; }
bool has_extended_attributes(const fs::path& /*path*/) { return false; }
void copy_extended_attributes(const fs::path& /*from*/, int /*to*/) {}
#endif

// The last name in a chain of links, which need not exist.
fs::path follow_links(fs::path path) {
    constexpr int most_links = 40;
    for (int links = 0; !is_in_proc(path) && fs::is_symlink(path); ++links) {
        if (links == most_links) throw_if(ELOOP);
        path = path.parent_path() / fs::read_symlink(path);
    }
    return path;
}

std::optional<int> own_descriptor(const fs::path& path) {
    const auto number = parse_number(path.filename().native());
    if (!number || *number > INT32_MAX) return std::nullopt;
    const fs::path folder = fs::canonical(path.parent_path());
    for (const char* const own : {"/proc/self/fd", "/proc/thread-self/fd"}) {
        if (folder == fs::weakly_canonical(own)) return static_cast<int>(*number);
    }
    return std::nullopt;
}

// Another process's descriptor cannot be shared, but appending to its file loses nothing.
void write_through(const fs::path& path, std::string_view contents) {
    if (const auto descriptor = own_descriptor(path)) return throw_if(write_all(*descriptor, contents));
    open_existing(path, O_APPEND).write(contents);
}

// Whoever may read an executable may run it.
mode_t mode_for(FileKind kind, const struct stat& status) {
    const mode_t mode = status.st_mode & kept_mode_bits;
    return kind == FileKind::executable ? mode | (mode & 0444) >> 2U : mode;
}

// A new file beside the target, which is removed again unless it takes the target's place.
class Draft {
public:
    // As for any new file, the umask or the folder's default access list takes away from these permissions.
    Draft(fs::path target, mode_t permissions) : target_(std::move(target)), file_(create(permissions)) {}
    Draft(const Draft&) = delete;
    Draft& operator=(const Draft&) = delete;
    ~Draft() {
        if (!name_.empty()) unlink(name_.c_str());
    }

    struct stat status() const {
        struct stat found {};
        checked(fstat(file_.descriptor(), &found));
        return found;
    }

    void take_after_target(const struct stat& old) const {
        checked(fchown(file_.descriptor(), old.st_uid, old.st_gid));
        copy_extended_attributes(target_, file_.descriptor());
    }

    void publish(std::string_view contents, mode_t mode) {
        file_.write(contents);
        fchmod(file_.descriptor(), mode);  // not every file system has modes
        file_.commit();
        checked(rename(name_.c_str(), target_.c_str()));
        name_.clear();
    }

private:
    int create(mode_t permissions) {
        std::random_device random;
        while (true) {
            name_ = target_.parent_path() / fmt::format(".bitloom-{:08x}", random());
            const int descriptor = open(name_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
            if (descriptor >= 0 || errno != EEXIST) return checked(descriptor);
        }
    }

    fs::path target_;
    std::string name_;
    OutputFile file_;
};

// Returns false if the file's owner, its folder or its being a mount point forbids that.
bool replace_by_draft(const fs::path& path, const struct stat& old, std::string_view contents, mode_t mode) {
    try {
        Draft draft(path, 0600);
        draft.take_after_target(old);
        draft.publish(contents, mode);
        return true;
    } catch (const std::system_error& failure) {
        const int error = failure.code().value();
        if (error == EACCES || error == EPERM || error == EROFS || error == EBUSY || error == EINVAL) return false;
        throw;
    }
}

void reserve_room(const OutputFile& file, off_t old_size, off_t size) {
    rlimit limit{};
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && static_cast<rlim_t>(size) > limit.rlim_cur) throw_if(EFBIG);
#if _POSIX_ADVISORY_INFO > 0
    const int error = size == 0 ? 0 : posix_fallocate(file.descriptor(), 0, size);
#else
    const int error = 0;
#endif
    if (error != ENOSPC && error != EDQUOT && error != EFBIG) return;
    checked(ftruncate(file.descriptor(), old_size));
    throw_if(error);
}

void overwrite(const OutputFile& file, const struct stat& old, std::string_view contents, mode_t mode) {
    const auto size = static_cast<off_t>(contents.size());
    reserve_room(file, old.st_size, size);
    // Only the owner may do this; for anyone else the system drops set-user-ID at the first write.
    if (mode != (old.st_mode & 07777)) fchmod(file.descriptor(), mode);
    file.write(contents);
    checked(ftruncate(file.descriptor(), size));
    file.commit();
}

// The system lets nobody write a program that is running, though it may be replaced.
bool is_running(const fs::path& path) {
    const int descriptor = open(path.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor < 0) return errno == ETXTBSY;
    close(descriptor);
    return false;
}

void save(const fs::path& name, std::string_view contents, FileKind kind) {
    struct stat old {};
    const bool exists = stat(name.c_str(), &old) == 0;
    if (!exists && errno != ENOENT) throw_if(errno);
    const fs::path path = follow_links("." / name);
    if (is_in_proc(path) || (exists && !S_ISREG(old.st_mode))) return write_through(path, contents);

    check_interruption();
    let_finish();
    const SignalsDeferred deferred;
    if (!exists) {
        Draft draft(path, 0666);
        return draft.publish(contents, mode_for(kind, draft.status()));
    }
    const mode_t mode = mode_for(kind, old);
    if (kind == FileKind::executable && is_running(path) && replace_by_draft(path, old, contents, mode)) return;
    const OutputFile file = open_existing(path, 0);  // even a draft may replace only what may be written
    const bool plain = old.st_nlink == 1 && !has_extended_attributes(path);
    if (!plain || !replace_by_draft(path, old, contents, mode)) overwrite(file, old, contents, mode);
}

// Nothing for a terminal, a pipe or the like, which may well be both read and written.
std::optional<std::pair<dev_t, ino_t>> identity_of(const std::string& path, int standard_stream) {
    struct stat status {};
    const int failed = path == "-" ? fstat(standard_stream, &status) : stat(path.c_str(), &status);
    if (failed != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
    return std::pair(status.st_dev, status.st_ino);
}

}  // namespace

void protect_inputs(const std::vector<std::string>& inputs, const std::string& output) {
    const auto written = identity_of(output, STDOUT_FILENO);
    for (const std::string& input : inputs) {
        if (!written || identity_of(input, STDIN_FILENO) != written) continue;
        misuse(fmt::format("the output would replace {}, which this command reads",
                           input == "-" ? "the file on standard input" : input),
               output == "-" ? "redirect the output to another file" : "give -o another name");
    }
}

void save_file(const std::string& path, std::string_view contents, FileKind kind) {
    if (path.empty()) refuse_file("write", "a file without a name", ENOENT);
    try {
        save(path, contents, kind);
    } catch (const std::system_error& failure) {
        refuse_file("write", path, failure.code().value());
    }
}

void save_file(const std::string& path, std::string_view contents, const Limits& limits) {
    Runtime nowhere({}, limits);
    nowhere.output.write(contents);
    save_file(path, contents);
}

void save_or_print(const std::string& path, std::string_view contents, Runtime& runtime) {
    if (path != "-") return save_file(path, contents, runtime.meter.limits());
    runtime.output.write(contents);
    runtime.output.flush();
}

}  // namespace bitloom::cli
