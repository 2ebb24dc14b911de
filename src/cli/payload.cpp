#include "cli/payload.hpp"

#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>

#include "cli/files.hpp"
#include "source/diagnostics.hpp"

namespace bitloom::cli {
namespace {

constexpr std::string_view signature = "\nbuilt by bitloom\n";

// The runner and its payload are made for one machine, so numbers are in its own byte order.
void put_number(std::string& bytes, std::uint64_t number) {
    bytes.append(reinterpret_cast<const char*>(&number), sizeof number);
}

void put_text(std::string& bytes, std::string_view text) {
    put_number(bytes, text.size());
    bytes += text;
}

class PayloadReader {
public:
    explicit PayloadReader(const std::string& path) : file_(std::fopen(path.c_str(), "rb"), std::fclose) {
        if (!file_ || std::fseek(file_.get(), 0, SEEK_END) != 0) refuse_file("read", "its own file", errno);
        size_ = static_cast<std::uint64_t>(std::ftell(file_.get()));
    }

    Payload read() {
        seek(size_ - signature.size() - sizeof(std::uint64_t));
        const std::uint64_t start = number();
        if (bytes(signature.size()) != signature) refuse();
        seek(start);
        Payload payload;
        for (std::string key; !(key = text()).empty();) payload.arguments.given[key].push_back(text());
        payload.source = text();
        return payload;
    }

private:
    [[noreturn]] static void refuse() {
        misuse("the program that belongs at the end of this file is missing or damaged",
               "build it again, and do not strip it: it has no symbols to lose");
    }

    void seek(std::uint64_t position) {
        if (position > size_ || std::fseek(file_.get(), static_cast<long>(position), SEEK_SET) != 0) refuse();
    }

    std::string bytes(std::uint64_t count) {
        if (count > size_) refuse();
        std::string result(count, '\0');
        if (std::fread(result.data(), 1, count, file_.get()) != count) refuse();
        return result;
    }

    std::uint64_t number() {
        std::uint64_t value = 0;
        std::memcpy(&value, bytes(sizeof value).data(), sizeof value);
        return value;
    }

    std::string text() { return bytes(number()); }

    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
    std::uint64_t size_ = 0;
};

}  // namespace

std::string with_payload(std::string_view runner, const Payload& payload) {
    std::string bytes(runner);
    for (const auto& [key, values] : payload.arguments.given) {
        for (const std::string& value : values) {
            put_text(bytes, key);
            put_text(bytes, value);
        }
    }
    put_text(bytes, "");
    put_text(bytes, payload.source);
    put_number(bytes, runner.size());
    return bytes += signature;
}

Payload payload_of(const std::string& path) { return PayloadReader(path).read(); }

}  // namespace bitloom::cli
