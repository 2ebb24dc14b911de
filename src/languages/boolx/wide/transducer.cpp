#include "languages/boolx/wide/transducer.hpp"

#include <algorithm>

namespace bitloom::boolx {
namespace {

void for_each_offset(const auto& visit) {
    for (int offset = NearbyBits::lowest; offset <= NearbyBits::highest; ++offset) visit(offset);
}

// The cells that a path moves, if it moves them all equally far.
std::vector<Stream> streams_of(const Path& path) {
    std::vector<Stream> streams;
    const int distance = common_distance(path);
    if (distance == 0 || distance > path.heads_passed) return streams;
    for (const CellTrace& cell : path.traces()) {
        if (cell.offset != 0) streams.push_back({cell.slot, cell.offset < 0});
    }
    return streams;
}

// Of the shortest ways back to the head, the one that moves the most cursors says which cells are streams.
std::vector<Stream> find_streams(const Graph& graph, NodeId head, std::int64_t& effort) {
    std::vector<Stream> best;
    bool goes_on = true;
    for (int heads = 1; heads <= Path::most_heads && best.empty() && goes_on; ++heads) {
        goes_on = false;
        trace_paths(graph, head, effort, [&](const Path& path) {
            if (path.node == head && path.anchor == 0) {
                if (auto streams = streams_of(path); streams.size() > best.size()) best = std::move(streams);
                return true;
            }
            goes_on = goes_on || path.heads_passed == heads;
            return path.heads_passed == heads;
        });
    }
    return best;
}

bool stalls(const CellTrace& cell) {
    return cell.offset == 0 && cell.length == 0 && !cell.written.any() && cell.assumed_present.has(0) &&
           !cell.assumed_present.get(0);
}

bool is_round(const Transducer& loop, const Path& path) {
    bool moves = false;
    for (const Stream& stream : loop.streams) {
        const CellTrace cell = path.trace(stream.slot);
        const bool advances = cell.offset == (stream.backward ? -1 : 1);
        if (cell.from_zero || !(advances || (!stream.backward && stalls(cell))) || (cell.cut && !stream.backward))
            return false;
        moves = moves || advances;
    }
    for (const CellTrace& cell : path.traces()) {
        if (loop.stream_at(cell.slot) == nullptr && (cell.offset != 0 || cell.lowest < 0)) return false;
    }
    return moves && path.anchor == 0;
}

// Whether the path has left the loop for certain.
bool is_hopeless(const Transducer& loop, const Path& path) {
    return std::any_of(loop.streams.begin(), loop.streams.end(),
                       [&](const Stream& stream) { return path.trace(stream.slot).from_zero; });
}

void find_rounds(const Graph& graph, Transducer& loop, std::int64_t& effort) {
    for (std::size_t from = 0; from < loop.heads.size(); ++from) {
        trace_paths(graph, loop.heads[from], effort, [&](const Path& path) {
            if (!is_round(loop, path)) return is_hopeless(loop, path);
            const auto to = static_cast<std::size_t>(std::find(loop.heads.begin(), loop.heads.end(), path.node) -
                                                     loop.heads.begin());
            if (to == graph.tuning.most_heads || loop.rounds.size() == graph.tuning.most_rounds) return true;
            if (const Node& head = graph.nodes[path.node];
                head.state.control.cursor == any_label && head.value != no_label) {
                if (path.stored != head.value || loop.forgetful.value_or(path.node) != path.node) return true;
                loop.forgetful = path.node;
            } else if (head.value == no_label && path.stored != any_label) {
                return true;
            }
            if (to == loop.heads.size()) loop.heads.push_back(path.node);
            loop.rounds.push_back({from, to, path});
            return true;
        });
    }
}

// A round to a head from which none leads back is really an exit.
void keep_cycle(Transducer& loop) {
    std::vector<std::size_t> kept{0};
    const auto index = [&](std::size_t head) {
        return static_cast<std::size_t>(std::find(kept.begin(), kept.end(), head) - kept.begin());
    };
    for (std::size_t i = 0; i < kept.size(); ++i) {
        for (const Round& round : loop.rounds) {
            if (round.to == kept[i] && index(round.from) == kept.size()) kept.push_back(round.from);
        }
    }
    std::erase_if(loop.rounds, [&](const Round& round) { return index(round.to) == kept.size(); });
    for (Round& round : loop.rounds) round = {index(round.from), index(round.to), round.path};
    std::vector<NodeId> heads(kept.size());
    std::transform(kept.begin(), kept.end(), heads.begin(), [&](std::size_t head) { return loop.heads[head]; });
    loop.heads = heads;
}

// Keeps only the rounds that change the stream's length in the commonest way.
void make_uniform(Stream& stream, std::vector<Round>& rounds) {
    const auto trace = [&](const Round& round) { return round.path.trace(stream.slot); };
    const auto effect = [&](const Round& round) {
        const CellTrace cell = trace(round);
        return std::pair(cell.cut, stream.backward && !cell.cut ? 0 : cell.length);
    };
    stream.stops =
        std::any_of(rounds.begin(), rounds.end(), [&](const Round& round) { return trace(round).offset == 0; });
    std::pair<bool, int> commonest{false, 1};
    std::ptrdiff_t most = 0;
    for (int length = NearbyBits::lowest; length <= NearbyBits::highest && !stream.stops; ++length) {
        for (const bool cut : {false, true}) {
            const auto count = std::count_if(rounds.begin(), rounds.end(), [&](const Round& round) {
                return effect(round) == std::pair(cut, length);
            });
            if (count > most) std::tie(most, commonest) = std::tuple(count, std::pair(cut, length));
        }
    }
    std::erase_if(rounds, [&](const Round& round) { return trace(round).offset != 0 && effect(round) != commonest; });
    if (commonest.first) stream.cut = commonest.second;
    if (!stream.backward) stream.reach = commonest.second;
}

void add_tap(Transducer& loop, Tap tap) {
    if (std::find(loop.taps.begin(), loop.taps.end(), tap) == loop.taps.end()) loop.taps.push_back(tap);
}

// Returns false if a round would read what an earlier one has changed: words are read before any of it happens.
bool describe_stream(Transducer& loop, Stream& stream) {
    bool possible = true;
    for (const Round& round : loop.rounds) {
        const CellTrace cell = round.path.trace(stream.slot);
        stream.lowest = std::min(stream.lowest, cell.lowest);
        stream.highest = std::max(stream.highest, cell.highest);
        if (stream.backward) stream.reach = std::max(stream.reach, cell.length);
        for_each_offset([&](int offset) {
            if (cell.assumed_value.has(offset)) add_tap(loop, {stream.slot, offset});
            if (cell.assumed_present.has(offset) && !stream.backward) add_tap(loop, {stream.slot, offset, true});
            if (cell.assumed_present.has(offset) && stream.backward) stream.reach = std::max(stream.reach, offset + 1);
            if (!cell.written.has(offset)) return;
            if (stream.cut) {
                possible = possible && offset >= *stream.cut && !cell.written.get(offset);
            } else {
                possible = possible && stream.write.value_or(offset) == offset;
                stream.write = offset;
            }
        });
    }
    for (const Round& round : loop.rounds) {
        if (stream.write && !round.path.trace(stream.slot).written.has(*stream.write))
            add_tap(loop, {stream.slot, *stream.write});
    }
    if (stream.stops) add_tap(loop, {stream.slot, 0, true});
    for (const Tap& tap : loop.taps) {
        if (tap.slot != stream.slot) continue;
        if (tap.presence) possible = possible && tap.offset >= stream.reach - 1;
        if (stream.write && !tap.presence)
            possible = possible && (stream.backward ? tap.offset <= *stream.write : tap.offset >= *stream.write);
    }
    if (stream.cut)
        possible =
            possible && stream.highest == 0 &&
            (*stream.cut == 0 || (*stream.cut == -1 && stream.reach == 0 &&
                                  std::find(loop.taps.begin(), loop.taps.end(), Tap{stream.slot}) == loop.taps.end()));
    return possible && !(stream.stops && stream.lowest < 0);
}

void describe_fixed_cell(Transducer& loop, Slot slot, Fact fact) {
    FixedCell fixed{slot};
    for (const Round& round : loop.rounds) {
        const CellTrace cell = round.path.trace(slot);
        fixed.cut = fixed.cut || cell.cut;
        fixed.bits = std::max(fixed.bits, cell.highest + 1);
        fixed.from_zero = fixed.from_zero || cell.from_zero || fixed.cut || fixed.bits > 1;
    }
    const int certain = fixed.cut || !fact.knows_cursor() ? 0 : fact.least_length - fact.cursor;
    for (const Round& round : loop.rounds) {
        const CellTrace cell = round.path.trace(slot);
        for (int offset = 0; offset < fixed.bits; ++offset) {
            if (fixed.cut || cell.assumed_value.has(offset) || cell.written.has(offset)) add_tap(loop, {slot, offset});
            if (offset >= certain && (fixed.cut || cell.assumed_present.has(offset) || offset < cell.length))
                add_tap(loop, {slot, offset, true});
        }
    }
    loop.fixed.push_back(fixed);
}

}  // namespace

const Stream* Transducer::stream_at(Slot slot) const {
    const auto found =
        std::find_if(streams.begin(), streams.end(), [&](const Stream& stream) { return stream.slot == slot; });
    return found == streams.end() ? nullptr : &*found;
}

std::optional<Transducer> find_transducer(const Graph& graph, NodeId head, const Facts& facts, std::int64_t& effort) {
    Transducer loop{{head}, find_streams(graph, head, effort), {}, {}, {}};
    if (loop.streams.empty()) return std::nullopt;
    find_rounds(graph, loop, effort);
    for (Stream& stream : loop.streams) make_uniform(stream, loop.rounds);
    keep_cycle(loop);
    if (loop.rounds.empty()) return std::nullopt;
    for (Stream& stream : loop.streams) {
        if (!describe_stream(loop, stream)) return std::nullopt;
    }
    for (const Round& round : loop.rounds) {
        loop.leftmost = std::min(loop.leftmost, round.path.leftmost);
        loop.rightmost = std::max(loop.rightmost, round.path.rightmost);
        for (const CellTrace& cell : round.path.traces()) {
            const bool seen = std::any_of(loop.fixed.begin(), loop.fixed.end(),
                                          [&](const FixedCell& fixed) { return fixed.slot == cell.slot; });
            if (!seen && loop.stream_at(cell.slot) == nullptr)
                describe_fixed_cell(loop, cell.slot, facts.of(cell.slot));
        }
    }
    return loop;
}

}  // namespace bitloom::boolx
