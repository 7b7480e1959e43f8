// Fitch parsimony on 256 characters at a time.
//
// A row holds a set of states for every character. It is a series of blocks, each with one weight, and with one
// plane of bits for each state.
#pragma once

#include "fills.hpp"
#include "vector.hpp"

namespace dynhom {
namespace {

struct FitchLoops {
    typedef std::uint64_t Plane __attribute__((vector_size(8 * FitchRows::kPlaneWords), aligned(8)));

    static DYNHOM_INLINE Plane* row(const FitchRows& rows, int index) {
        return reinterpret_cast<Plane*>(rows.data + index * rows.stride);
    }

    // The characters of a block whose two sets share no state.
    static DYNHOM_INLINE Cost count_disjoint(const Plane* x, const Plane* y, int planes, Plane& disjoint) {
        Plane shared = x[0] & y[0];
        for (int plane = 1; plane < planes; ++plane) shared |= x[plane] & y[plane];
        disjoint = ~shared;
        Cost count = 0;
        for (int word = 0; word < FitchRows::kPlaneWords; ++word) count += __builtin_popcountll(disjoint[word]);
        return count;
    }

    static Cost merge(const FitchRows& rows, const std::int32_t* steps, int count) {
        Cost cost = 0;
        for (; count--; steps += 3) {
            Plane *out = row(rows, steps[0]), disjoint;
            const Plane *x = row(rows, steps[1]), *y = row(rows, steps[2]);
            for (int block = 0; block < rows.blocks; ++block) {
                const int planes = rows.planes[block];
                cost += rows.weights[block] * count_disjoint(x, y, planes, disjoint);
                for (int plane = 0; plane < planes; ++plane, ++x, ++y) *out++ = (*x & *y) | (disjoint & (*x | *y));
            }
        }
        return cost;
    }

    static void join_costs(const FitchRows& rows, int first, Span<std::int32_t> others, Cost bound, Cost* costs) {
        for (int other = 0; other < others.size; ++other) {
            const Plane *x = row(rows, first), *y = row(rows, others.data[other]);
            Plane disjoint;
            Cost cost = 0;
            for (int block = 0; block < rows.blocks && cost < bound; ++block) {
                const int planes = rows.planes[block];
                cost += rows.weights[block] * count_disjoint(x, y, planes, disjoint);
                x += planes, y += planes;
            }
            costs[other] = cost;
        }
    }
};

}  // namespace
}  // namespace dynhom
