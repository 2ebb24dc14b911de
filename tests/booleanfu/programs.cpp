#include "booleanfu/programs.hpp"

#include <fmt/core.h>

#include <stdexcept>

#include "languages/booleanfu/booleanfu.hpp"

namespace bitloom::booleanfu::test {
namespace {

// Writes commands that are valid by construction: `height_` never overstates the stack, and only names that have
// their values are used.
class ProgramWriter {
public:
    ProgramWriter(Random& random, std::size_t inputs) : random_(random), unread_(inputs) {}

    std::string write(std::size_t commands) {
        while (height_ < 2) push();
        for (std::size_t done = 0; done < commands; ++done) {
            command();
            if (pick(random_, 8) == 0) text_ += one_of({" ", "\n", " # ivo (\n", "§e"});
        }
        while (unread_ > 0) read();
        while (!heights_.empty()) close();
        return text_ + "xo";
    }

private:
    std::string one_of(const std::vector<std::string>& choices) { return choices[pick(random_, choices.size())]; }
    std::string gate() { return one_of({"^", "v", "x", "x"}); }

    void add(const std::string& text) {
        text_ += text;
        ++height_;
    }

    std::string new_name() {
        names_.push_back(fmt::format("[{}{}]", one_of({"a", " carry in ", "#", "é\n,"}), names_.size()));
        return names_.back();
    }

    void read() {
        --unread_;
        const bool again = names_.size() > 2 && pick(random_, 4) == 0;
        add(again ? names_.back() + "i" : pick(random_, 3) == 0 ? "(i)" : new_name() + "i");
    }

    void push() { return unread_ > 0 && pick(random_, 4) != 0 ? read() : add(one_of(names_)); }

    void close() {
        height_ = heights_.back();
        heights_.pop_back();
        text_ += "¬)";
    }

    void command() {
        switch (pick(random_, 14)) {
            case 0: return add("¬");
            case 1: text_ += new_name(); return add(gate());
            case 2: text_ += new_name(); return add(new_name() + "x(¬)");
            case 3: text_ += "(" + gate(); return add(one_of(names_) + ")");
            case 4: text_ += one_of({"o", "o", "U", "(o)"}); return;
            case 5: return move();
            case 6: text_ += "("; return heights_.push_back(height_);
            case 7: return heights_.empty() ? push() : close();
            case 8:
            case 9:
            case 10: return push();
            default: return add(gate());
        }
    }

    // A move may take a value from any open scope, which is then lost when the inner one closes.
    void move() {
        for (const std::size_t outer : heights_) {
            if (outer <= 2) return;
        }
        for (std::size_t& outer : heights_) --outer;
        text_ += fmt::format("{{ {}}}", pick(random_, height_));
    }

    Random& random_;
    std::size_t unread_;
    std::string text_;
    std::vector<std::string> names_{"[0]", "[1]"};
    std::size_t height_ = 0;
    std::vector<std::size_t> heights_;  // to return to, for each open scope
};

}  // namespace

std::size_t pick(Random& random, std::size_t end) { return random() % end; }

std::string random_program(Random& random, std::size_t inputs, std::size_t commands) {
    return ProgramWriter(random, inputs).write(commands);
}

std::string digits(std::size_t number, std::size_t count) {
    std::string text;
    while (count-- > 0) text += (number >> count & 1U) != 0 ? '1' : '0';
    return text;
}

Subject::Subject(const std::string& text) : loaded_(load(text, {.language = "booleanfu"})) {
    if (loaded_->status != Status::ok) throw std::runtime_error(loaded_->diagnostics.back().format() + text);
}

const Netlist& Subject::netlist() const { return *netlist_of(program()); }

std::string Subject::plain_output(const std::string& input) const {
    std::string unread = input;
    std::string output;
    Runtime runtime(string_streams(unread, output), {});
    program().run(runtime, Engine::step);
    runtime.output.flush();
    return output;
}

std::vector<std::string> Subject::plain_outputs() const {
    const std::size_t inputs = netlist().inputs.size();
    std::vector<std::string> outputs;
    for (std::size_t row = 0; row >> inputs == 0; ++row) outputs.push_back(plain_output(digits(row, inputs)));
    return outputs;
}

Streams string_streams(std::string& input, std::string& output) {
    const auto read = [&input](std::span<char> buffer) {
        const std::size_t count = input.copy(buffer.data(), buffer.size());
        input.erase(0, count);
        return std::optional(count);
    };
    return {read, [&output](std::string_view bytes) { output += bytes; }};
}

}  // namespace bitloom::booleanfu::test
