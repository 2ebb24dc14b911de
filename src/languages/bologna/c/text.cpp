#include "languages/bologna/c/text.hpp"

#include <algorithm>
#include <cstdlib>
#include <optional>

namespace bitloom::bologna::c {

// An octal escape ends after three digits, as a hexadecimal one would not. Two question marks could start a trigraph.
std::string literal(std::string_view bytes) {
    std::string text = "\"";
    for (const char byte : bytes) {
        const auto code = static_cast<unsigned char>(byte);
        if (byte == '"' || byte == '\\' || byte == '?') text += '\\';
        if (code >= ' ' && code < 0x7F) {
            text += byte;
        } else {
            text += byte == '\n' ? "\\n" : fmt::format("\\{:03o}", code);
        }
    }
    return text + '"';
}

std::string shifted(std::string_view base, std::int64_t by) {
    return by == 0 ? std::string(base) : fmt::format("{} {} {}", base, by < 0 ? '-' : '+', std::abs(by));
}

std::string initialiser(const std::vector<std::string>& items) {
    constexpr std::size_t width = 116;
    std::string text = "{";
    std::size_t column = width;
    for (const std::string& item : items) {
        const bool breaks = column + item.size() + 2 > width;
        text += (breaks ? "\n    " : " ") + item + ",";
        column = (breaks ? 0 : column) + item.size() + 2;
    }
    return text + "\n}";
}

std::string specialised(std::string_view text, const Features& features) {
    std::string result;
    std::vector<std::optional<bool>> open;  // whether each condition holds; nothing if it is the C compiler's
    while (!text.empty()) {
        const std::string_view line = text.substr(0, text.find('\n'));
        text.remove_prefix(std::min(line.size() + 1, text.size()));
        const bool opens = line.starts_with("#if");
        if (opens) {
            const bool negated = line.starts_with("#if !");
            const auto feature = features.find(line.substr(negated ? 5 : 4));
            open.push_back(feature == features.end() ? std::nullopt : std::optional(feature->second != negated));
        }
        const bool settled = (opens || line == "#else" || line == "#endif") && open.back().has_value();
        if (settled && line == "#else") open.back() = !*open.back();
        if (!settled && std::find(open.begin(), open.end(), false) == open.end()) (result += line) += '\n';
        if (line == "#endif") open.pop_back();
    }
    return result;
}

void Statements::add(std::string text) {
    constexpr std::size_t copies = 4;  // on the way to the file
    lease_.meter().spend(64);
    lease_.resize(lease_.bytes() + copies * (text.size() + depth_));
    lines_.push_back({depth_, std::move(text)});
}

void Statements::open(const std::string& head) {
    add(head.empty() ? "{" : head + " {");
    ++depth_;
}

void Statements::close() {
    --depth_;
    add("}");
}

void Statements::insert(std::size_t start, std::string text) {
    add(std::move(text));
    std::rotate(lines_.begin() + static_cast<std::ptrdiff_t>(start), lines_.end() - 1, lines_.end());
}

void Statements::enclose(std::size_t start) {
    for (std::size_t i = start; i < lines_.size(); ++i) ++lines_[i].depth;
    insert(start, "{");
    add("}");
}

bool Statements::outline_if_large(std::size_t start) {
    const auto is_deep = [&](const Line& line) { return line.depth > depth_ + tuning_.deepest_function; };
    if (lines_.size() - start <= tuning_.longest_function &&
        std::none_of(lines_.begin() + static_cast<std::ptrdiff_t>(start), lines_.end(), is_deep)) {
        return false;
    }
    const std::string name = fmt::format("part{}", ++parts_);
    outline(start, name);
    line("p = {}(p);", name);
    return true;
}

void Statements::outline(std::size_t start, const std::string& name) {
    functions_ += fmt::format("\nAPART cell *{}(cell *p) {{\n", name);
    for (std::size_t i = start; i < lines_.size(); ++i)
        functions_.append(2 * (lines_[i].depth - depth_ + 1), ' ').append(lines_[i].text) += '\n';
    functions_ += "  return p;\n}\n";
    lines_.resize(start);
}

std::string Statements::finish() {
    outline(0, "run");
    return std::move(functions_);
}

}  // namespace bitloom::bologna::c
