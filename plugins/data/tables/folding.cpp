#include "plugins/data/tables/folding.hpp"

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/error.hpp>

namespace stipple {
namespace {

std::string normalised(std::string_view text, const icu::Normalizer2* (*form)(UErrorCode&)) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normaliser = form(status);
  if (normaliser == nullptr) throw failure("the data of the library ICU is missing");
  std::string plain;
  icu::StringByteSink<std::string> sink(&plain);
  normaliser->normalizeUTF8(0, {text.data(), static_cast<std::int32_t>(text.size())}, sink, nullptr, status);
  return plain;
}

}  // namespace

std::string folded(std::string_view text) {
  const std::string plain = std::any_of(text.begin(), text.end(), is_foreign)
                                ? normalised(text, icu::Normalizer2::getNFKCCasefoldInstance)
                                : lower_case(text);
  constexpr std::string_view kCurlyApostrophe = "\u2019";
  std::string even;
  for (std::string_view rest = trimmed(plain); !rest.empty(); rest.remove_prefix(1)) {
    if (rest.starts_with(kCurlyApostrophe)) {
      even += '\'';
      rest.remove_prefix(kCurlyApostrophe.size() - 1);
    } else if (rest[0] != ' ' && rest[0] != '\n' && rest[0] != '\t') {
      even += rest[0];
    } else if (!even.ends_with(' ')) {
      even += ' ';
    }
  }
  return even;
}

std::string unaccented(std::string_view text) {
  std::string plain = folded(text);
  if (std::none_of(plain.begin(), plain.end(), is_foreign)) return plain;
  plain = normalised(plain, icu::Normalizer2::getNFDInstance);
  // Unicode does not take these strokes for accents, but people who cannot type them do.
  static constexpr std::pair<std::string_view, char> kStroked[] = {{"ø", 'o'}, {"ł", 'l'}, {"đ", 'd'}, {"ı", 'i'}};
  std::string bare;
  for (std::size_t i = 0; i < plain.size(); ++i) {
    const std::string_view two = std::string_view(plain).substr(i, 2);
    const auto* stroked = std::ranges::find(kStroked, two, [](const auto& pair) { return pair.first; });
    if (stroked != std::end(kStroked)) bare += stroked->second;
    stroked != std::end(kStroked) || (two >= "\u0300" && two <= "\u036F") ? void(++i) : void(bare += plain[i]);
  }
  return bare;
}

std::string folded_title(std::string_view title) {
  std::string plain = folded(title);
  std::erase_if(plain, [](char c) { return c == ' ' || c == '_'; });
  return plain;
}

}  // namespace stipple
