// Pruned after Carrillo and Lipman (1988). A median implies an alignment of each pair of the sequences, and the
// three cost at most twice the median. So a pair's cell is out if the best alignment through it is too costly
// even with the other two pairs at their optima.
#include "exact_median.hpp"

#include "pair_table.hpp"
#include "triple_table.hpp"

namespace dynhom {
namespace {

// For each boundary of one sequence, the first and last boundary of the other that it can meet. Neither falls.
struct Corridor {
    std::vector<int> first, last;

    Corridor transposed(int other_size) const {
        Corridor other{std::vector<int>(other_size + 1), std::vector<int>(other_size + 1)};
        for (int j = 0, from = 0, to = 0; j <= other_size; ++j) {
            while (last[from] < j) ++from;
            while (to + 1 < int(first.size()) && first[to + 1] <= j) ++to;
            other.first[j] = std::min(from, to), other.last[j] = std::max(from, to);
        }
        return other;
    }
};

// The costs of two steps through a median's residue. They are the costs themselves if those are a metric.
Costs through_a_residue(const Costs& costs) {
    Costs closed = costs;
    for (int x = 0; x < costs.size; ++x)
        for (int r = 0; r < costs.size; ++r) {
            closed.indel[x] = std::min(closed.indel[x], costs.substitution[x][r] + costs.indel[r]);
            for (int y = 0; y < costs.size; ++y)
                closed.substitution[x][y] =
                    std::min(closed.substitution[x][y], costs.substitution[x][r] + costs.substitution[r][y]);
        }
    closed.finish();
    return closed;
}

std::vector<Column> reversed(Sequence sequence) {
    return {std::make_reverse_iterator(sequence.end()), std::make_reverse_iterator(sequence.begin())};
}

Corridor corridor_within(const Engine& engine, Sequence a, Sequence b, Cost most) {
    const Costs& costs = engine.costs;
    const std::vector<Column> a_back = reversed(a), b_back = reversed(b);
    const Gaps gaps[] = {{costs, a}, {costs, b}, {costs, a_back}, {costs, b_back}};
    const Band band = proven_band(costs, a, b, most);
    // The two halves of an alignment may each open the gaps that cross the cell.
    const Cost threshold = most + 2 * costs.gap_open;
    Corridor corridor{std::vector<int>(a.size + 1, b.size), std::vector<int>(a.size + 1, 0)};
    on_narrowest_lanes([&](auto lane) {
        using Table = PairTable<decltype(lane)>;
        if (Table::limit(costs, gaps[1]) <= threshold) return false;
        Table forward(engine, gaps[0], gaps[1], band), backward(engine, gaps[2], gaps[3], band);
        forward.solve(true), backward.solve(true);
        for (int i = 0; i <= a.size; ++i) {
            const auto is_out = [&](int j) {
                return forward.at(i, j) + backward.at(a.size - i, b.size - j) > threshold;
            };
            int first = band.from[i], last = std::min(band.to[i] - 1, b.size);
            while (first <= last && is_out(first)) ++first;
            while (first < last && is_out(last)) --last;
            if (first > last) throw std::invalid_argument("the upper bound is below the cost of the median");
            corridor.first[i] = first, corridor.last[i] = last;
            if (i % 1024 == 1023) engine.poll();
        }
        return true;
    });
    for (int i = 1; i <= a.size; ++i) {
        corridor.last[i] = std::max(corridor.last[i], corridor.last[i - 1]);
        corridor.first[a.size - i] = std::min(corridor.first[a.size - i], corridor.first[a.size - i + 1]);
    }
    return corridor;
}

// Where one coordinate's range starts in each plane, and how long the longest range is.
int range_by_plane(const Corridor& one, const Corridor& other, int planes, std::vector<int>& starts) {
    const int size = int(one.first.size()) - 1;
    starts.assign(Windows::kBefore, 0);
    int longest = 1;
    for (int plane = 0, from = 0, to = 0; plane < planes; ++plane) {
        while (from + one.last[from] + other.last[from] < plane) ++from;
        while (to < size && to + 1 + one.first[to + 1] + other.first[to + 1] <= plane) ++to;
        starts.push_back(from);
        longest = std::max(longest, to - from + 1);
    }
    return longest;
}

Windows pruned_windows(const Engine& engine, const std::array<Sequence, 3>& sequences, Cost upper_bound) {
    Engine pairwise = engine;
    pairwise.costs = through_a_residue(engine.costs);
    const auto [a, b, c] = sequences;
    const auto distance = [&](Sequence x, Sequence y) {
        return align_exactly(pairwise, Gaps(pairwise.costs, x), Gaps(pairwise.costs, y), upper_bound, Trace::no).cost;
    };
    const Cost ab = distance(a, b), ac = distance(a, c), bc = distance(b, c), slack = 2 * upper_bound - ab - ac - bc;
    const auto corridor = [&](Sequence x, Sequence y, Cost least) {
        return corridor_within(pairwise, x, y, std::min(least + slack, upper_bound));
    };
    const Corridor a_to_b = corridor(a, b, ab);

    Windows windows;
    windows.lengths = {a.size, b.size, c.size};
    windows.rows = range_by_plane(a_to_b, corridor(a, c, ac), windows.planes(), windows.first_i);
    windows.width = range_by_plane(a_to_b.transposed(b.size), corridor(b, c, bc), windows.planes(), windows.first_j);
    constexpr int kNarrow = TripleFill<Cost>::kNarrow, kRowsPerTile = kTile / kNarrow;
    if (windows.width <= kNarrow)
        windows.width = kNarrow, windows.rows = (windows.rows + kRowsPerTile - 1) & -kRowsPerTile;
    else windows.width = (windows.width + kTile - 1) & -kTile;
    return windows;
}

Limits size_of(const Engine& engine, const Windows& windows, Cost upper_bound) {
    Limits size{double(windows.rows) * windows.width * windows.planes(), 0};
    on_narrowest_lanes([&](auto lane) {
        using Table = TripleTable<decltype(lane)>;
        size.bytes = Table::bytes_needed(engine, windows);
        return Table::limit(engine.costs, engine.costs.max_substitution) > upper_bound;
    });
    return size;
}

Column best_residue(const Costs& costs, const std::array<Sequence, 3>& sequences, Triple partners) {
    const Column best = Costs::cheapest(costs.any_residue(), [&](int r) {
        Cost sum = 0;
        for (int edge = 0; edge < 3; ++edge)
            sum += partners[edge] < 0 ? costs.indel[r] : costs.to_residue(sequences[edge][partners[edge]], r);
        return sum;
    });
    return best & -best;
}

}  // namespace

Limits exact_median_size(const Engine& engine, const std::array<Sequence, 3>& sequences, Cost upper_bound) {
    return size_of(engine, pruned_windows(engine, sequences, upper_bound), upper_bound);
}

Median exact_median(const Engine& engine, const std::array<Sequence, 3>& sequences, Cost upper_bound, Limits limits,
                    std::uint64_t seed, Trace trace) {
    const Costs& costs = engine.costs;
    Windows windows = pruned_windows(engine, sequences, upper_bound);
    const Limits size = size_of(engine, windows, upper_bound);
    if (size.cells > limits.cells || size.bytes > limits.bytes) throw TooLarge("the pruned cube is past the limits");

    Median median;
    on_narrowest_lanes([&](auto lane) {
        using Table = TripleTable<decltype(lane)>;
        const Cost limit = Table::limit(costs, costs.max_substitution);
        if (limit <= upper_bound) return false;
        Table table(engine, windows, limit);
        for (int edge = 0; edge < 3; ++edge)
            for (int position = 0; position < sequences[edge].size; ++position) {
                const Column column = sequences[edge][position];
                const bool unknown = column & kOptional;
                table.set_costs(
                    edge, position, [&](int r) { return costs.to_residue(column, r); },
                    unknown ? 0 : costs.indel_of(column), unknown, [](int) { return 0; }, 0);
            }
        median.cost = table.solve(trace == Trace::yes);
        if (median.cost > upper_bound) throw std::invalid_argument("the upper bound is below the cost of the median");
        if (trace == Trace::no) return true;
        Random random(seed);
        table.trace(median.cost, random,
                    [&](Triple partners) { median.columns.push_back(best_residue(costs, sequences, partners)); });
        std::reverse(median.columns.begin(), median.columns.end());
        return true;
    });
    return median;
}

}  // namespace dynhom
