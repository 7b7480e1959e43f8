// The alignment of two medians, a row at a time. docs/algorithms.md derives the recurrence.
//
// H[i][j] is the least cost for the first i columns of a and j of b, plus the indel costs of b's remaining
// mandatory columns. That offset turns a gap in b into a plain prefix minimum.
//
// Downwards, X is the cost inside a gap and P inside a partial drop; a whole block is skipped from the H and X
// saved at its start. Across, three scans cover a gap, drops within a stretch of blocks, and a drop within one.
//
// H is clamped at `ceiling`, which also stands for the cells outside the band. No sum can wrap, and every
// cell whose true cost is under the ceiling less the offset is exact.
#pragma once

#include "fills.hpp"
#include "vector.hpp"

namespace dynhom {
namespace {

template <class T>
struct PairLoops {
    using L = Lanes<T>;
    using Vector = typename L::Vector;
    enum RowKind { kTop, kLinear, kMandatory, kBlockFirst, kBlockMiddle, kBlockLast, kBlockOnly };
    enum Scans : unsigned char { kGapScan, kStretchScan, kBlockScan };

    static void prepare(const PairFill<T>& job) {
        for (int j = 0; j < job.stride; j += L::kCount) {
            prepare_profile(job, j);
            if (job.leave) prepare_scans(job, j);
        }
    }

    static void fill(const PairFill<T>& job, int from, int to, T* out) {
        if (job.leave) out ? fill_rows<true, true>(job, from, to, out) : fill_rows<true, false>(job, from, to, out);
        else out ? fill_rows<false, true>(job, from, to, out) : fill_rows<false, false>(job, from, to, out);
    }

private:
    static T* profile_row(const PairFill<T>& job, int row) { return job.profile + std::ptrdiff_t(row) * job.stride; }

    static void prepare_profile(const PairFill<T>& job, int j) {
        typedef Column Sets __attribute__((vector_size(L::kCount * sizeof(Column))));
        Sets sets;
        __builtin_memcpy(&sets, job.b + j, sizeof sets);
        Vector absent[kMaxResidues];
        for (int q = 0; q < job.residues; ++q) absent[q] = __builtin_convertvector(sets >> q & 1, Vector) - 1;

        const bool small = job.residues <= kSmallAlphabet;
        const Vector step = L::load(job.ramp_step + j);
        Vector by_set[1 << kSmallAlphabet];
        for (int r = 0; r < job.residues; ++r) {
            Vector cost = ~Vector{};
            for (int q = 0; q < job.residues; ++q)
                cost = L::min(cost, absent[q] | job.substitution[r * job.residues + q]);
            if (!small) {
                L::store(profile_row(job, r) + j, cost);
                continue;
            }
            by_set[1 << r] = cost;
            for (int rest = 1; rest < 1 << r; ++rest) by_set[1 << r | rest] = L::min(cost, by_set[rest]);
        }
        if (small)
            for (int set = 1; set < 1 << job.residues; ++set) L::store(profile_row(job, set) + j, by_set[set] - step);
    }

    static void prepare_scans(const PairFill<T>& job, int j) {
        // A vector also scans for the sake of the carry that the next one needs.
        T stretch = 0, block = 0;
        for (int lane = 0; lane <= L::kCount; ++lane)
            stretch |= job.stretch_reach[j + lane], block |= job.block_reach[j + lane];
        job.scans_needed[j / L::kCount] = block > 1 ? kBlockScan : stretch ? kStretchScan : kGapScan;
        if (!stretch) return;

        Vector lane;
        for (int index = 0; index < L::kCount; ++index) lane[index] = T(index);
        T* masks = job.scan_masks + std::ptrdiff_t(j) * 2 * kScanMasks;
        const T* reaches[] = {job.stretch_reach, job.block_reach};
        for (const T* reach : reaches) {
            for (int step = 0; step <= L::kScanSteps; ++step) {
                const Vector distance = (lane & L::all(T((1 << step) - 1))) + 1;
                L::store(masks + step * L::kCount, Vector(L::load(reach + j) < distance));
            }
            masks += kScanMasks * L::kCount;
        }
    }

    // The cost of pairing `set` with each column of b in the band, less that column's ramp step.
    static DYNHOM_INLINE const T* profile_of(const PairFill<T>& job, Column set, int from, int to) {
        if (job.residues <= kSmallAlphabet) return profile_row(job, set);
        T* row = profile_row(job, job.residues);
        for (int j = from; j < to; j += L::kCount) {
            Vector cost = L::load(profile_row(job, __builtin_ctz(set)) + j);
            for (Column rest = set & (set - 1); rest; rest &= rest - 1)
                cost = L::min(cost, L::load(profile_row(job, __builtin_ctz(rest)) + j));
            L::store(row + j, cost - L::load(job.ramp_step + j));
        }
        return row;
    }

    template <bool kBlocks, bool kStore>
    static void fill_rows(const PairFill<T>& shared, int first, int last, T* out) {
        const PairFill<T> job = shared;  // a copy that no store can alias
        for (int i = first; i < last; ++i) {
            if (i == 0) row<kTop, kBlocks, kStore>(job, i, out);
            else if (!kBlocks && !job.gap_open) row<kLinear, false, kStore>(job, i, out);
            else if (!(job.a[i - 1] & kOptional)) row<kMandatory, kBlocks, kStore>(job, i, out);
            else {
                const bool ends = i == job.a_size || (job.a[i] & (kOptional | kBlockStart)) != kOptional;
                if (job.a[i - 1] & kBlockStart)
                    ends ? row<kBlockOnly, kBlocks, kStore>(job, i, out)
                         : row<kBlockFirst, kBlocks, kStore>(job, i, out);
                else
                    ends ? row<kBlockLast, kBlocks, kStore>(job, i, out)
                         : row<kBlockMiddle, kBlocks, kStore>(job, i, out);
            }
            if (kStore) out += job.band_to[i] - job.band_from[i];
        }
    }

    // The cost of arriving from the row above without pairing.
    template <RowKind kKind>
    static DYNHOM_INLINE Vector downwards(T* state, std::ptrdiff_t stride, Vector above, Vector open, Vector indel) {
        if (kKind == kLinear) return above + indel;
        T *gap = state + stride, *partial = gap + stride, *start = partial + stride, *start_gap = start + stride;
        const Vector opened = above + open, gap_above = L::load(gap);
        Vector in_gap = L::min(gap_above, opened) + indel, dropped = opened;
        if (kKind == kBlockFirst) L::store(start, above), L::store(start_gap, gap_above);
        if (kKind == kBlockMiddle || kKind == kBlockLast) dropped = L::min(opened, L::load(partial));
        if (kKind == kBlockFirst || kKind == kBlockMiddle) L::store(partial, dropped);
        if (kKind == kBlockLast) dropped = L::min(dropped, L::load(start)), in_gap = L::min(in_gap, L::load(start_gap));
        if (kKind == kBlockOnly) dropped = above, in_gap = L::min(in_gap, gap_above);
        L::store(gap, in_gap);
        return kKind == kMandatory ? in_gap : L::min(in_gap, dropped);
    }

    static DYNHOM_INLINE Vector scan(Vector values, Vector& carry) {
        const Vector scanned = L::min(L::prefix_min(values), carry);
        carry = L::template shuffle<typename L::Last>(scanned);
        return scanned;
    }

    static DYNHOM_INLINE Vector segmented_scan(Vector values, Vector& carry, const T* masks) {
        const Vector carried = carry | L::load(masks + L::kScanSteps * L::kCount);
        const Vector scanned = L::min(L::segmented_prefix_min(values, masks), carried);
        carry = L::template shuffle<typename L::Last>(scanned);
        return scanned;
    }

    template <RowKind kKind, bool kBlocks, bool kStore>
    static DYNHOM_INLINE void row(const PairFill<T>& job, int i, T* out) {
        const int from = job.band_from[i], to = job.band_to[i];
        const T* profile = kKind == kTop ? nullptr : profile_of(job, job.a[i - 1] & kResidueBits, from, to);
        const Vector ceiling = L::all(job.ceiling), open = L::all(job.gap_open);
        const Vector indel = L::all(kKind == kTop ? 0 : job.a_indel[i - 1]);
        Vector above_left = ceiling, gap_carry = ceiling, stretch_carry = ceiling, block_carry = ceiling;

        for (std::ptrdiff_t j = from; j < to; j += L::kCount) {
            Vector best = ceiling;
            if constexpr (kKind == kTop) {
                if (j == 0) best[0] = job.origin;
            } else {
                const Vector above = L::load(job.state + j);
                const Vector paired =
                    L::template shuffle<typename L::Previous>(above_left, above) + L::load(profile + j);
                best = L::min(paired, L::min(ceiling, downwards<kKind>(job.state + j, job.stride, above, open, indel)));
                above_left = above;
            }

            const int scans = kBlocks ? job.scans_needed[std::size_t(j) / L::kCount] : int(kGapScan);
            if (kKind == kLinear) best = scan(best, gap_carry);
            else if (scans == kGapScan) best = L::min(best, scan(best, gap_carry) + open);
            else {
                const T* masks = job.scan_masks + j * 2 * kScanMasks;
                const Vector split = L::load(job.split + j);
                Vector across = scan(best + L::load(job.leave + j), gap_carry) + L::load(job.enter + j);
                if (scans == kBlockScan)
                    across = L::min(across, segmented_scan(best, block_carry, masks + kScanMasks * L::kCount));
                else block_carry = ceiling;
                const Vector dropped = segmented_scan(best + split, stretch_carry, masks) + split;
                best = L::min(L::min(best, dropped), across + open);
            }
            L::store(job.state + j, best);
            if (kStore) L::store(out + (j - from), best);
        }
    }
};

}  // namespace
}  // namespace dynhom
