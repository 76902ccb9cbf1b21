#include "plugins/data/formula.hpp"

#include <fmt/core.h>
#include <muParser.h>

#include <numbers>

#include <stipple/kit/text/encoding.hpp>
#include <stipple/kit/text/wording.hpp>
#include <stipple/wrapper/value.hpp>

namespace stipple {

struct Formula::Parser {
  explicit Parser(const std::string& text) {
    // It would cut the constants of && and || to whole numbers, regroup sums, and turn x / 49 into x * (1 / 49).
    parser.EnableOptimizer(false);
    parser.DefineNameChars("0123456789_.abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    parser.ClearConst();
    parser.DefineConst("pi", std::numbers::pi);
    parser.DefineFun(
        "log", +[](double v) { return std::log(v); });
    parser.DefineFun(
        "floor", +[](double v) { return std::floor(v); });
    parser.DefineFun(
        "ceil", +[](double v) { return std::ceil(v); });
    parser.SetExpr(text);
  }

  mu::Parser parser;
  std::vector<double> values;
};

namespace {

Error unreadable(const std::string& text, const std::string& key, const std::string& reason) {
  return bad_input(key, fmt::format("the formula \"{}\" cannot be read: {}", excerpt(text), mended_utf8(reason)),
                   STIPPLE_FORMULA_SYNTAX);
}

}  // namespace

std::vector<std::string> Formula::variables_in(const std::string& text, const std::string& key) {
  for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 2)) {
    if (text[at + 1] != '=' && (at == 0 || std::string_view("<>!").find(text[at - 1]) == std::string_view::npos)) {
      throw unreadable(text, key, "it has a single =, where a comparison takes ==");
    }
  }
  try {
    const Parser probe(text);
    std::vector<std::string> names;
    for (const auto& [name, address] : probe.parser.GetUsedVar()) names.push_back(name);
    return names;
  } catch (const mu::ParserError& error) {
    throw unreadable(text, key, error.GetMsg());
  }
}

Formula::Formula(std::string text, std::vector<std::string> variables, std::string key)
    : text_(std::move(text)), variables_(std::move(variables)), parsers_([this] {
        auto made = std::make_unique<Parser>(text_);
        made->values.resize(variables_.size());
        for (const std::size_t i : used_) made->parser.DefineVar(variables_[i], &made->values[i]);
        return made;
      }) {
  for (const std::string& name : variables_in(text_, key)) {
    const auto found = std::find(variables_.begin(), variables_.end(), name);
    if (found == variables_.end()) {
      throw bad_input(key, fmt::format("the formula uses '{}', which it does not know", name),
                      choose_from(name, variables_, "variables"));
    }
    used_.push_back(static_cast<std::size_t>(found - variables_.begin()));
  }
  try {
    parsers_.with([&](Parser& first) {
      first.parser.Eval();
      if (first.parser.GetNumResults() != 1)
        throw unreadable(text_, key, "it has a comma, where decimals take a point");
    });
  } catch (const mu::ParserError& error) {
    throw unreadable(text_, key, error.GetMsg());
  }
}

Formula::~Formula() = default;

void Formula::evaluate(std::span<const double* const> columns, std::size_t count, double* out) const {
  parsers_.with([&](Parser& lent) {
    for (std::size_t row = 0; row < count; ++row) {
      bool missing = false;
      for (const std::size_t i : used_) missing = std::isnan(lent.values[i] = columns[i][row]) || missing;
      out[row] = missing ? kMissing : lent.parser.Eval();
    }
  });
}

}  // namespace stipple
