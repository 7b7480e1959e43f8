// The node is realigned in pieces, between positions that pair on all three edges and stay as they are. A piece
// stays in the cache and within 16 bits, and the calm stretches between pieces are not filled at all.
#include "tube.hpp"

#include "triple_table.hpp"

namespace dynhom {
namespace {

constexpr int kPieceLength = 160;
// Positions this close to a gap, or to substitutions that cost more than two gaps, are realigned.
constexpr int kReach = 8;

class Realigner {
public:
    Realigner(const Engine& engine, const Sides& sides, const Tube& tube)
        : engine_(engine), sides_(sides), tube_(tube), length_(sides[0]->node_length()), random_(tube.seed) {
        for (Link& partners : partners_) partners.reserve(length_ + length_ / 8);
    }

    std::array<Link, 3> run() {
        const std::vector<char> restless = restless_positions();
        int fixed = -1, longest = kPieceLength / 2 + random_.below(kPieceLength);
        for (int position = 0; position <= length_; ++position) {
            if (position < length_ && (!fully_paired(position) || (restless[position] && position - fixed < longest))) continue;
            if (position > fixed + 1 || !adjacent(fixed, position)) realign_between(fixed, position), longest = kPieceLength;
            if (position < length_) append({partner(0, position), partner(1, position), partner(2, position)});
            fixed = position;
        }
        return std::move(partners_);
    }

private:
    // Position -1 and the node's length stand for the two ends.
    int partner(int edge, int position) const {
        return position < 0 ? -1 : position == length_ ? sides_[edge]->message->length : sides_[edge]->partners[position];
    }
    bool fully_paired(int position) const { return (partner(0, position) | partner(1, position) | partner(2, position)) >= 0; }
    bool adjacent(int before, int after) const {
        return partner(0, before) + 1 == partner(0, after) && partner(1, before) + 1 == partner(1, after) && partner(2, before) + 1 == partner(2, after);
    }
    void append(Triple partners) {
        for (int edge = 0; edge < 3; ++edge) partners_[edge].push_back(partners[edge]);
    }

    std::vector<char> restless_positions() const {
        const Cost two_gaps = 2 * (engine_.costs.gap_open + engine_.costs.min_indel);
        const std::vector<int> costs = position_costs(engine_.costs, sides_);
        Buffer<Cost> before(length_ + 2);
        before[0] = 0;
        for (int position = 0; position <= length_; ++position) {
            const bool calm = adjacent(position - 1, position) && fully_paired(position);
            before[position + 1] = before[position] + (!calm ? two_gaps + 1 : position < length_ ? costs[position] : 0);
        }
        const int reach = std::max(kReach, tube_.rows);
        std::vector<char> restless(length_);
        for (int position = 0; position < length_; ++position)
            restless[position] = before[std::min(position + reach, length_) + 1] - before[std::max(position - reach, 0)] > two_gaps;
        return restless;
    }

    // Centres each plane's window on the current path, on which an edge inserts right after it has paired.
    void follow_path(int before, int after, Triple start) {
        for (int edge = 0; edge < 3; ++edge) windows_.lengths[edge] = partner(edge, after) - start[edge];
        windows_.rows = tube_.rows, windows_.width = tube_.width;
        windows_.first_i.resize(Windows::kBefore + windows_.planes()), windows_.first_j.resize(windows_.first_i.size());
        int *first_i = &windows_.first_i[Windows::kBefore], *first_j = &windows_.first_j[Windows::kBefore];
        *first_i = random_.below(2) - tube_.rows / 2, *first_j = random_.below(2) - tube_.width / 2;
        const auto advance = [&](int edge) {
            first_i[1] = first_i[0] + (edge == 0), first_j[1] = first_j[0] + (edge == 1);
            ++first_i, ++first_j;
        };
        for (int position = before; position < after; ++position) {
            Triple inserted{};
            for (int edge = 0; edge < 3; ++edge) {
                if (position > before && partner(edge, position) < 0) continue;
                if (position > before) advance(edge);
                int next = position + 1;
                while (partner(edge, next) < 0) ++next;
                inserted[edge] = partner(edge, next) - partner(edge, position) - 1;
            }
            for (int edge = 0; edge < 3; ++edge)
                for (int count = 0; count < inserted[edge]; ++count) advance(edge);
        }
    }

    template <class Table>
    void set_costs(Table& table, Triple start) {
        for (int edge = 0; edge < 3; ++edge) {
            const Message& message = *sides_[edge]->message;
            for (int offset = 0; offset < windows_.lengths[edge]; ++offset) {
                const int position = start[edge] + offset;
                const std::int16_t* paired = message.paired(position);
                const bool unknown = message.unknown(position);
                // A position is used exactly once, so only the differences between its costs matter.
                const std::uint64_t chance = tube_.gap_noise + tube_.residue_noise && !unknown ? random_.bits() : 0;
                const auto noise = [&](int byte, int most) { return Cost((chance >> 8 * byte & 255) * (2 * most + 1) >> 8); };
                const Cost lift = unknown ? 0 : tube_.gap_noise;
                table.set_costs(edge, offset, [&](int r) { return paired[r]; }, message.inserted(position), unknown,
                                [&](int r) { return lift + noise(r % 7, tube_.residue_noise); },
                                noise(7, tube_.gap_noise) + (unknown ? 0 : tube_.residue_noise));
            }
        }
    }

    void realign_between(int before, int after) {
        const Triple start{partner(0, before) + 1, partner(1, before) + 1, partner(2, before) + 1};
        follow_path(before, after, start);
        const Costs& costs = engine_.costs;
        const Cost largest = std::max(costs.max_substitution, costs.max_indel) + 2 * (tube_.gap_noise + tube_.residue_noise);
        const std::size_t done = partners_[0].size();
        on_narrowest_lanes([&](auto lane) {
            using Table = TripleTable<decltype(lane)>;
            const Cost limit = Table::limit(costs, largest);
            if (limit <= 0) return false;
            Table table(engine_, windows_, limit);
            set_costs(table, start);
            const Cost cost = table.solve(true);
            if (cost >= limit) return false;
            table.trace(cost, random_, [&](Triple partners) {
                for (int edge = 0; edge < 3; ++edge) partners[edge] += partners[edge] < 0 ? 0 : start[edge];
                append(partners);
            });
            return true;
        });
        for (Link& partners : partners_) std::reverse(partners.begin() + done, partners.end());
    }

    const Engine& engine_;
    const Sides& sides_;
    const Tube& tube_;
    const int length_;
    Random random_;
    Windows windows_;
    std::array<Link, 3> partners_;
};

}  // namespace

std::array<Side, 3> realign(const Engine& engine, const Sides& sides, const Tube& tube) {
    const bool narrow = tube.width == TripleFill<Cost>::kNarrow && tube.rows * tube.width % kTile == 0;
    if (tube.rows < 2 || tube.width < 2 || (!narrow && tube.width % kTile)) throw std::invalid_argument("a tube's window must be whole tiles");
    std::array<Link, 3> partners = Realigner(engine, sides, tube).run();
    const auto side = [&](int edge) { return Side(engine.costs, sides[edge]->message, std::move(partners[edge])); };
    return {side(0), side(1), side(2)};
}

}  // namespace dynhom
