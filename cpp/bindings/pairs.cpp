#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/vector.h>

#include "../median.hpp"
#include "../pair.hpp"
#include "arrays.hpp"

namespace dynhom {
namespace {

using Columns = const Input<Column>&;

template <class Align>
Alignment aligned(const Kernel& kernel, Columns a, Columns b, Align align) {
    const Costs& costs = kernel.costs;
    return without_gil(kernel, [&] { return align(Gaps(costs, sequence_of(costs, a)), Gaps(costs, sequence_of(costs, b))); });
}

auto with_link(Alignment alignment) { return std::pair(alignment.cost, to_array(std::move(alignment.link))); }

template <auto kStep>
auto with_columns(const Kernel& kernel, Columns a, Columns b) {
    Median made = without_gil(kernel, [&] { return kStep(kernel, sequence_of(kernel.costs, a), sequence_of(kernel.costs, b)); });
    return std::pair(made.cost, to_array(std::move(made.columns)));
}

}  // namespace

void bind_pairs(nb::class_<Kernel>& kernel) {
    kernel.def("distance", [](const Kernel& self, Columns a, Columns b) {
        return aligned(self, a, b, [&](const Gaps& x, const Gaps& y) { return align_exactly(self, x, y, {}, Trace::no); }).cost;
    });
    kernel.def(
        "align",
        [](const Kernel& self, Columns a, Columns b, std::optional<Cost> bound) {
            return with_link(aligned(self, a, b, [&](const Gaps& x, const Gaps& y) { return align_exactly(self, x, y, bound, Trace::yes); }));
        },
        nb::arg("a"), nb::arg("b"), nb::arg("upper_bound") = nb::none());
    kernel.def("align_quickly", [](const Kernel& self, Columns a, Columns b) {
        return with_link(aligned(self, a, b, [&](const Gaps& x, const Gaps& y) { return align_quickly(self, x, y, Trace::yes); }));
    });
    kernel.def("median_cost", [](const Kernel& self, Columns a, Columns b) {
        return aligned(self, a, b, [&](const Gaps& x, const Gaps& y) { return align_quickly(self, x, y, Trace::no); }).cost;
    });
    kernel.def("running_costs", [](const Kernel& self, Columns ancestor, Columns other, const Input<std::int32_t>& link) {
        return to_array(running_costs(self.costs, sequence_of(self.costs, ancestor), sequence_of(self.costs, other), span_of(link)));
    });
    kernel.def("median", with_columns<median>);
    kernel.def("selection", with_columns<selection>);
}

}  // namespace dynhom
