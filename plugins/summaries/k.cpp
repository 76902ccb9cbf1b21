#include "plugins/summaries/parts/limited_summary.hpp"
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
  static constexpr auto references =
      "Ripley, B. D. (1976). The second-order analysis of stationary point processes. Journal of Applied Probability "
      "13, 255–266.\n"
      "Baddeley, A., Møller, J. and Waagepetersen, R. (2000). Non- and semi-parametric estimation of interaction in "
      "inhomogeneous point patterns. Statistica Neerlandica 54, 329–350.\n"
      "Ang, Q. W., Baddeley, A. and Nair, G. (2012). Geometrically corrected second order analysis of events on a "
      "linear network, with applications to ecology and criminology. Scandinavian Journal of Statistics 39, 591–617.";

  using Options = PairOptions;
  explicit K(const Options& options) : PairSummary(options, {}) {}
};

const Register<LimitedSummary<K>> registered;

}  // namespace
}  // namespace stipple
