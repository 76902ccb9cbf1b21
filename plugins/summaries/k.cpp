#include "plugins/summaries/parts/pair_summary.hpp"

namespace stipple {
namespace {

struct K : PairSummary {
  static constexpr auto name = "summary.k";
  static constexpr auto summary = "Ripley's K: the other points within r of a point, over the intensity.";
  static constexpr auto manual = R"(
    K(r) = sum over ordered pairs with distance <= r of e(u, v) / (|W| intensity(u) intensity(v))

Without `intensity`, the product of the two is n (n - 1) / |W|^2. With it, the sum is not renormalised (Baddeley, Møller
and Waagepetersen 2000). Independent points give pi r^2; more is clustering, and less is repulsion.

The weight e is one over the share of the window that its copy shifted by v - u covers ("translation"), or of the circle
round u through v that is inside ("isotropic"); it is at most 100. "border" counts only from points at least r from the
edge. The curve is empty from the shorter side on for "translation", and from half the diagonal on for "isotropic".

On a network, distance is the shortest way along the lines, which meet where they share a vertex. "isotropic" then
divides each pair by the number of places at that distance from u, so that independent points give K(r) = r (Ang,
Baddeley and Nair 2012).)";

  using Options = PairOptions;
  explicit K(const Options& options) : PairSummary(options, {}) {}
};

const Register<SummaryComponent<K>> registered;

}  // namespace
}  // namespace stipple
