#include "plugins/estimators/spectra/cross_spectra.hpp"

#include <fmt/core.h>

namespace stipple {
namespace {

/// A Hermitian matrix, row by row.
struct Square {
  std::size_t size;
  std::vector<Complex> values = std::vector<Complex>(size * size);

  Complex& operator()(std::size_t row, std::size_t column) { return values[row * size + column]; }
  const Complex& operator()(std::size_t row, std::size_t column) const { return values[row * size + column]; }
  Complex coherency(std::size_t a, std::size_t b) const {
    return (*this)(a, b) / std::sqrt((*this)(a, a).real() * (*this)(b, b).real());
  }
};

Square mean_products(const std::vector<Waves>& transforms, const std::vector<Wave>& waves, bool real) {
  Square matrix{transforms.size()};
  std::vector<Complex> values(matrix.size);
  for (const Wave& wave : waves) {
    for (std::size_t a = 0; a < matrix.size; ++a) {
      values[a] = transforms[a].at(wave.j, wave.k);
      for (std::size_t b = 0; b <= a; ++b) matrix(a, b) += values[a] * std::conj(values[b]);
    }
  }
  for (std::size_t a = 0; a < matrix.size; ++a) {
    for (std::size_t b = 0; b <= a; ++b) {
      matrix(a, b) = (real ? matrix(a, b).real() : matrix(a, b)) / static_cast<double>(waves.size());
      matrix(b, a) = std::conj(matrix(a, b));
    }
  }
  return matrix;
}

/// By Gauss and Jordan's method. Each pivot is the variance that the types before leave to a type, so a pivot near 0
/// names the type at fault.
Square inverted(Square matrix, const std::vector<std::string>& names, double frequency) {
  const Square original = matrix;
  for (std::size_t pivot = 0; pivot < matrix.size; ++pivot) {
    const double left = matrix(pivot, pivot).real();
    if (!(left > 1e-8 * original(pivot, pivot).real())) {
      throw bad_input("mark",
                      fmt::format("the spectral matrix is singular near the frequency {:.4g}: the pattern of '{}' "
                                  "follows from those of the other types",
                                  frequency, names[pivot]),
                      "Remove a type that copies or pools others, so that no tree or case is listed twice.");
    }
    matrix(pivot, pivot) = 1;
    for (std::size_t column = 0; column < matrix.size; ++column) matrix(pivot, column) /= left;
    for (std::size_t row = 0; row < matrix.size; ++row) {
      if (row == pivot) continue;
      const Complex factor = std::exchange(matrix(row, pivot), 0);
      for (std::size_t column = 0; column < matrix.size; ++column)
        matrix(row, column) -= factor * matrix(pivot, column);
    }
  }
  return matrix;
}

/// The spectrum is a running mean over frequencies of about the same length.
Waves whitened(Waves waves, const std::vector<Wave>& half_plane) {
  std::vector<double> sums{0};
  for (const Wave& wave : half_plane) sums.push_back(sums.back() + std::norm(waves.at(wave.j, wave.k)));
  const double floor = 1e-9 * sums.back() / static_cast<double>(half_plane.size());
  for (std::size_t i = 0; i < half_plane.size(); ++i) {
    const std::size_t reach = 4 + i / 4;
    const std::size_t first = i - std::min(i, reach);
    const std::size_t end = std::min(half_plane.size(), i + reach + 1);
    const double root = std::sqrt(floor + (sums[end] - sums[first]) / static_cast<double>(end - first));
    for (const int sign : {1, -1}) waves.values[waves.index(sign * half_plane[i].j, sign * half_plane[i].k)] /= root;
  }
  return waves;
}

}  // namespace

CrossSpectra::CrossSpectra(std::vector<std::string> names, std::vector<Waves> transforms,
                           const std::vector<Wave>& half_plane)
    : names_(std::move(names)), transforms_(std::move(transforms)) {
  for (const Waves& transform : transforms_) whitened_.push_back(whitened(transform, half_plane));
}

std::vector<Coherence> CrossSpectra::in(const Patches& patches, std::size_t patch) const {
  const std::vector<Wave> waves = patches.waves(patch);
  const Square spectra = mean_products(transforms_, waves, patches.isotropic());
  inverted(spectra, names_, patches.centre(patch).length);  // whitening would hide that one type pools others
  const Square white = mean_products(whitened_, waves, patches.isotropic());
  const Square inverse = inverted(white, names_, patches.centre(patch).length);
  std::vector<Coherence> pairs;
  for (std::size_t a = 0; a < spectra.size; ++a) {
    for (std::size_t b = a + 1; b < spectra.size; ++b) {
      const Complex partial = -inverse.coherency(a, b);
      pairs.push_back(
          {spectra(a, b), std::norm(white.coherency(a, b)), std::norm(partial), partial.real() < 0 ? -1.0 : 1.0});
    }
  }
  return pairs;
}

}  // namespace stipple
