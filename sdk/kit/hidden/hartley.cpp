#include <numbers>

#include <stipple/kit/hidden/hartley.hpp>

namespace stipple {

std::size_t hartley_size(std::size_t least) {
  for (std::size_t eighth = std::max<std::size_t>(1, (least + 7) / 8);; ++eighth) {
    std::size_t rest = eighth;
    for (const std::size_t prime : {2U, 3U}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return 8 * eighth;
  }
}

Hartley::Hartley(std::size_t length) : from_(length), to_(length) {
  for (std::size_t k = 0; k < length; ++k) {
    roots_.emplace_back(std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(length)));
  }
}

// One stage of Stockham's self-sorting Fourier transform. `span` is the product of the radices before it.
template <std::size_t kRadix>
void Hartley::pass(std::size_t span) {
  const std::size_t part = from_.size() / kRadix;
  for (std::size_t base = 0; base < part; base += span) {
    const Batch* in = &from_[base];
    Batch* out = &to_[kRadix * base];
    for (const Batch* end = in + span; in < end; ++in, ++out) {
      if constexpr (kRadix == 2) {
        out[0] = in[0] + in[part];
        out[span] = (in[0] - in[part]) * roots_[base];
      } else if constexpr (kRadix == 3) {
        const Batch sum = in[part] + in[2 * part];
        const Batch middle = in[0] - sum * 0.5F;
        const Batch aside = (in[part] - in[2 * part]).turned() * (std::numbers::sqrt3_v<float> / 2);
        out[0] = in[0] + sum;
        out[span] = (middle + aside) * roots_[base];
        out[2 * span] = (middle - aside) * roots_[2 * base];
      } else {
        const Batch even = in[0] + in[2 * part];
        const Batch odd = in[part] + in[3 * part];
        const Batch middle = in[0] - in[2 * part];
        const Batch aside = (in[part] - in[3 * part]).turned();
        out[0] = even + odd;
        out[span] = (middle + aside) * roots_[base];
        out[2 * span] = (even - odd) * roots_[2 * base];
        out[3 * span] = (middle - aside) * roots_[3 * base];
      }
    }
  }
  from_.swap(to_);
}

void Hartley::apply(double* first, std::size_t stride, std::size_t lines, std::size_t gap) {
  using Doubles = double __attribute__((vector_size(32)));
  const std::size_t length = from_.size();
  const float scale = 0.5F / std::sqrt(static_cast<float>(length));
  const auto load = [gap](const double* at) {
    return __builtin_convertvector((Doubles{at[0], at[gap], at[2 * gap], at[3 * gap]}), Lanes);
  };
  const auto store = [gap](Lanes lanes, double* at) {
    const Doubles wide = __builtin_convertvector(lanes, Doubles);
    at[0] = wide[0];
    at[gap] = wide[1];
    at[2 * gap] = wide[2];
    at[3 * gap] = wide[3];
  };
  for (std::size_t line = 0; line < lines; line += 8) {
    // Four lines are the real parts, and four the imaginary ones. Symmetry parts them again.
    double* real = first + line * gap;
    double* imaginary = real + 4 * gap;
    for (std::size_t i = 0; i < length; ++i) from_[i] = {load(real + i * stride), load(imaginary + i * stride)};
    std::size_t span = 1;
    for (; length / span % 4 == 0; span *= 4) pass<4>(span);
    for (; length / span % 2 == 0; span *= 2) pass<2>(span);
    for (; span < length; span *= 3) pass<3>(span);
    for (std::size_t i = 0; i < length; ++i) {
      const Batch& mirror = from_[i == 0 ? 0 : length - i];
      const Batch even = from_[i] + mirror;
      const Batch odd = from_[i] - mirror;
      store(scale * (even.real - odd.imaginary), real + i * stride);
      store(scale * (even.imaginary + odd.real), imaginary + i * stride);
    }
  }
}

}  // namespace stipple
