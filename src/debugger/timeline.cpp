#include "debugger/timeline.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace bitloom::debugger {
namespace {

constexpr std::uint64_t shortest_gap = 1 << 14;  // steps between checkpoints
constexpr std::size_t most_checkpoints = 128;
constexpr std::uint64_t checkpoint_budget = 48 << 20;  // bytes; a larger machine still gets one checkpoint

}  // namespace

Timeline::Timeline(const Loaded& loaded, const Limits& limits, Write write)
    : loaded_(loaded), write_(std::move(write)), runtime_(streams(), limits), input_(runtime_.meter) {
    runtime_.meter.hold(loaded.footprint);
    start_afresh();
}

Streams Timeline::streams() {
    return {.read = [this](std::span<char> buffer) { return std::optional(read(buffer)); },
            .write = [this](std::string_view bytes) { deliver(bytes); },
            .remark =
                [this](Remark kind, std::string_view text) {
                    if (kind == Remark::prompt) prompt_ = text;
                }};
}

std::size_t Timeline::read(std::span<char> buffer) {
    const auto position = static_cast<std::size_t>(runtime_.input.position());
    if (position == input_size_ && !input_ended_) throw InputWanted{};
    return std::string_view(input_.begin(), input_size_).copy(buffer.data(), buffer.size(), position);
}

void Timeline::deliver(std::string_view bytes) {
    const std::uint64_t end = runtime_.output.position();
    if (end <= delivered_) return;
    const auto fresh = static_cast<std::size_t>(end - std::exchange(delivered_, end));
    write_(bytes.substr(bytes.size() - fresh));
}

void Timeline::add_input(std::string_view bytes) {
    if (runtime_.meter.available() < bytes.size()) checkpoints_.clear();
    input_.grow(input_size_ + bytes.size());
    input_size_ += bytes.copy(input_.begin() + input_size_, bytes.size());
}

void Timeline::with_memory_recovered(const auto& work) {
    while (true) {
        try {
            return work();
        } catch (const MemoryLimit&) {
            if (!recover_memory()) throw;
        }
    }
}

void Timeline::step() {
    check_step_limit(loaded_.language, runtime_.meter.limits(), steps_);
    if (steps_ >= next_checkpoint_) keep_checkpoint();
    with_memory_recovered([this] { step_machine(); });
    with_memory_recovered([this] { replay_assignments(); });
}

void Timeline::assign(std::string name, std::string value) {
    undo_assignments(steps_ + 1);
    flush();
    with_memory_recovered([&] { machine_->assign(name, value); });
    assignments_.push_back({now(), std::move(name), std::move(value)});
    ++assigned_;
    diverge_at(now());
}

void Timeline::undo_assignments(std::uint64_t steps) {
    const auto first = std::partition_point(assignments_.begin(), assignments_.end(),
                                            [&](const Assignment& made) { return made.moment.steps < steps; });
    if (first == assignments_.end()) return;
    const Moment moment = first->moment;
    assignments_.erase(first, assignments_.end());
    diverge_at(moment);
    if (moment.steps <= steps_) rewind(moment.steps);
}

void Timeline::replay_assignments() {
    for (; assigned_ < assignments_.size() && assignments_[assigned_].moment.steps <= steps_; ++assigned_) {
        machine_->assign(assignments_[assigned_].name, assignments_[assigned_].value);
    }
}

// From this moment on the run is another one: its checkpoints are wrong, and its output is new.
void Timeline::diverge_at(Moment moment) {
    std::erase_if(checkpoints_, [&](const Checkpoint& checkpoint) { return checkpoint.moment.steps >= moment.steps; });
    delivered_ = std::min(delivered_, moment.output);
}

// A machine that throws is as before, but it may have read half a number, or printed half of what it meant to.
void Timeline::step_machine() {
    const Moment before = now();
    try {
        machine_->step();
    } catch (...) {
        seek(before);
        throw;
    }
    ++steps_;
}

// Only a run without any debugger's overhead may be said to have met the limit. So the checkpoints go first, and then
// a copied machine, whose containers have other spare room than the original's, and grow at other moments.
bool Timeline::recover_memory() {
    if (!checkpoints_.empty()) {
        drop_checkpoint();
        return true;
    }
    if (!copied_) return false;
    const std::uint64_t present = steps_;
    start_afresh();
    while (steps_ < present) {
        step_machine();
        replay_assignments();
    }
    return true;
}

void Timeline::seek(Moment moment) {
    flush();
    runtime_.output.seek(moment.output);
    runtime_.input.seek(moment.input);
    steps_ = moment.steps;
}

// The new machine is made first, so that there is one whatever happens, unless there is no room for two.
void Timeline::start_afresh() {
    flush();
    try {
        machine_ = loaded_.program->start(runtime_);
    } catch (const MemoryLimit&) {
        if (!machine_) throw;
        checkpoints_.clear();
        machine_.reset();
        machine_ = loaded_.program->start(runtime_);
    }
    copied_ = false;
    seek({});
    next_checkpoint_ = shortest_gap;
    assigned_ = 0;
    replay_assignments();
}

void Timeline::rewind(std::uint64_t steps) {
    aim_ = steps;
    const auto after = checkpoint_after(steps);
    if (after == checkpoints_.begin()) return start_afresh();
    flush();
    Checkpoint& checkpoint = after[-1];
    const Moment moment = checkpoint.moment;
    assigned_ = checkpoint.assigned;
    machine_.reset();
    try {
        machine_ = checkpoint.machine->clone();
    } catch (const std::exception&) {  // no room for a copy, or no time: the checkpoint itself will do
        machine_ = std::move(checkpoint.machine);
        checkpoints_.erase(after - 1);
    }
    copied_ = true;
    seek(moment);
    next_checkpoint_ = steps_ + shortest_gap;
}

void Timeline::restart(bool keep_input) {
    checkpoints_.clear();
    assignments_.clear();
    start_afresh();
    delivered_ = 0;
    if (keep_input) return;
    input_size_ = 0;
    input_ended_ = false;
}

void Timeline::keep_checkpoint() {
    Meter& meter = runtime_.meter;
    next_checkpoint_ = steps_ + shortest_gap;
    const std::uint64_t size = meter.held() - loaded_.footprint - input_.size() - checkpoint_bytes();
    const auto after = checkpoint_after(steps_);
    const std::uint64_t gap = steps_ - (after == checkpoints_.begin() ? 0 : after[-1].moment.steps);
    // Copying must not take longer than the steps between two copies, except shortly before where a replay is going:
    // whoever goes back once is likely to go back again.
    const bool near_aim = steps_ < aim_ && (aim_ - steps_) / shortest_gap == 1;
    if (gap < std::max(shortest_gap, near_aim ? 0 : size / 16)) return;

    const auto crowded = [&] {
        return checkpoints_.size() == most_checkpoints || checkpoint_bytes() + size > checkpoint_budget ||
               size > meter.available();
    };
    while (!checkpoints_.empty() && crowded()) drop_checkpoint();
    if (size > meter.available()) return;
    const std::uint64_t held = meter.held();
    try {
        auto copy = machine_->clone();
        checkpoints_.insert(checkpoint_after(steps_), {now(), std::move(copy), meter.held() - held, assigned_});
    } catch (const MemoryLimit&) {
        // A checkpoint only saves time.
    }
}

// Drops the one that leaves the smallest gap for its distance from the present. So the gaps grow with the distance,
// and going back k steps replays some fraction of k.
void Timeline::drop_checkpoint() {
    std::size_t cheapest = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t i = 0; i < checkpoints_.size(); ++i) {
        const std::uint64_t at = checkpoints_[i].moment.steps;
        const std::uint64_t from = i == 0 ? 0 : checkpoints_[i - 1].moment.steps;
        const std::uint64_t to = i + 1 < checkpoints_.size() ? checkpoints_[i + 1].moment.steps : std::max(at, steps_);
        const std::uint64_t distance = std::max(at, steps_) - std::min(at, steps_);
        const double loss = static_cast<double>(to - from) / static_cast<double>(distance + 1);
        if (loss < least) {
            least = loss;
            cheapest = i;
        }
    }
    checkpoints_.erase(checkpoints_.begin() + static_cast<std::ptrdiff_t>(cheapest));
}

std::uint64_t Timeline::checkpoint_bytes() const {
    std::uint64_t bytes = 0;
    for (const Checkpoint& checkpoint : checkpoints_) bytes += checkpoint.bytes;
    return bytes;
}

std::vector<Timeline::Checkpoint>::iterator Timeline::checkpoint_after(std::uint64_t steps) {
    return std::partition_point(checkpoints_.begin(), checkpoints_.end(),
                                [&](const Checkpoint& checkpoint) { return checkpoint.moment.steps <= steps; });
}

}  // namespace bitloom::debugger
