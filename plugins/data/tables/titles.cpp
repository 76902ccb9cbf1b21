#include "plugins/data/tables/titles.hpp"

#include <algorithm>
#include <string>

#include <stipple/kit/text/wording.hpp>

namespace stipple {
namespace {

using Words = std::initializer_list<std::string_view>;

bool has_part(std::string_view title, Words parts) {
  const std::string lower = lower_case(title);
  return std::any_of(parts.begin(), parts.end(), [&](auto part) { return lower.find(part) != std::string::npos; });
}

/// Words end at anything but a letter, and where a capital follows a small letter.
bool has_word(std::string_view title, Words words) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  std::string spaced = " ";
  for (std::size_t i = 0; i < title.size(); ++i) {
    if (i > 0 && is_small(title[i - 1]) && is_capital(title[i])) spaced += ' ';
    spaced += is_small(title[i]) || is_capital(title[i]) ? title[i] : ' ';
  }
  spaced += ' ';
  return std::any_of(words.begin(), words.end(),
                     [&](auto word) { return has_part(spaced, {' ' + std::string(word) + ' '}); });
}

bool mentions_cases(std::string_view title) {
  return has_part(title, {"case", "death", "event", "crime", "admission", "casos", "óbitos", "Óbitos"}) ||
         has_word(title, {"count", "counts", "tree", "trees", "n", "observed", "anzahl"}) || title == "OBS_VALUE";
}

bool mentions_people(std::string_view title) {
  return has_part(title, {"population", "people", "person", "resident", "inhabitant", "birth", "expected"}) ||
         has_word(title, {"pop", "totpop"});
}

}  // namespace

bool names_an_id(std::string_view title) {
  return lower_case(title).ends_with("id") || has_part(title, {"fips", "code", "geoid", "key", "zip", "icd"});
}

bool names_a_count(std::string_view title) {
  return mentions_cases(title) && !has_word(title, {"id", "code"}) && !mentions_people(title) && !names_a_rate(title) &&
         !names_a_stratum(title);
}

bool names_a_population(std::string_view title) { return mentions_people(title) && !names_a_rate(title); }

bool names_a_rate(std::string_view title) {
  if (has_part(title, {"%", "percent", "pct", "proportion", "densit", "prevalence"}) ||
      has_word(title, {"rate", "per", "share", "fraction", "ratio", "score", "smr", "sir", "quintile", "decile"})) {
    return true;
  }
  // "Mean population" and "people in poverty" do add up.
  return !mentions_people(title) && !mentions_cases(title) &&
         has_word(title,
                  {"mean", "median", "average", "avg", "index", "incidence", "income", "poverty", "deprivation"});
}

bool names_a_rate_of_cases(std::string_view title) {
  return names_a_rate(title) &&
         (mentions_cases(title) || has_word(title, {"rate", "per", "ratio", "smr", "sir", "incidence", "prevalence"}));
}

bool names_a_stratum(std::string_view title) {
  return title.find_first_of("0123456789") == std::string_view::npos && !names_a_rate(title) &&
         !mentions_people(title) && !has_word(title, {"cases", "deaths", "events", "count"}) &&
         (names_a_time(title) || has_part(title, {"ethnic", "alters", "geschlecht"}) ||
          has_word(title, {"age", "sex", "gender", "race", "sexe", "sexo", "edad", "idade"}));
}

bool names_a_time(std::string_view title) {
  return has_word(title, {"date", "time", "period", "fecha"}) || has_part(title, {"datum"}) || names_a_year(title) ||
         names_a_quarter(title) || names_a_month(title) || names_a_week(title) || names_a_day(title);
}

bool names_a_year(std::string_view title) {
  return has_word(title, {"year", "yr", "yyyy", "epiyear", "ano", "anno", "annee", "jaar"}) ||
         has_part(title, {"jahr", "año", "année"});
}

bool names_a_quarter(std::string_view title) { return has_word(title, {"quarter", "qtr", "quartal", "trimestre"}); }

bool names_a_month(std::string_view title) {
  return has_word(title, {"month", "mm", "mes", "mois", "mese", "maand"}) || has_part(title, {"monat", "mês"});
}

bool names_a_week(std::string_view title) {
  return has_word(title, {"week", "wk", "epiweek", "isoweek", "mmwrweek", "kw", "semana", "semaine", "settimana", "se",
                          "ew", "yrwk", "yearweek", "uke", "vecka"}) ||
         has_part(title, {"woche"});
}

bool names_a_day(std::string_view title) {
  return has_word(title, {"day", "dd", "tag", "jour", "dia", "giorno", "dag"});
}

bool names_an_end(std::string_view title) { return has_word(title, {"end", "ending", "ended", "enddate"}); }

bool names_a_quantity(std::string_view title) {
  return has_part(title, {"indic", "measure", "metric", "variable", "statistic"}) || has_word(title, {"unit", "freq"});
}

bool names_an_uncertainty(std::string_view title) {
  return has_part(title, {"margin of error", "standard error", "confidence"}) ||
         has_word(title, {"moe", "lower", "upper"});
}

bool names_moving_totals(std::string_view title) {
  return has_part(title, {"rolling", "moving", "7d", "7_d", "7-d", "7 d", "14d", "14_d", "14-d", "14 d", "7-tage"});
}

bool names_running_totals(std::string_view title) {
  return has_part(title, {"cumul", "kumul", "to date"}) || has_word(title, {"cum", "ytd"});
}

bool names_geometry(std::string_view title) {
  return has_part(title, {"area", "leng", "perimeter", "latitude", "longitude"}) ||
         has_word(title, {"x", "y", "lat", "lon", "easting", "northing", "aland", "awater"});
}

}  // namespace stipple
