// The named potentials. A new one needs a function and an entry in kFamilies, and nothing else.
#include "polmesh/physics/potential.hpp"

#include <algorithm>
#include <array>
#include <optional>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/potential_shape.hpp"

namespace polmesh {
namespace {

using Parameters = std::array<Wide, 2>;
using ShapePointer = std::shared_ptr<const PotentialShape>;

// Each gives the effective charge −r V(r) from Z, r and up to two parameters, in any precision.
constexpr auto coulomb = [](auto Z, auto /*r*/, auto, auto) { return Z; };
constexpr auto yukawa = [](auto Z, auto r, auto mu, auto) { return Z * exp(-mu * r); };
constexpr auto ecsc = [](auto Z, auto r, auto mu, auto) { return Z * damped_cosine(mu * r); };
constexpr auto hulthen = [](auto Z, auto r, auto mu, auto) {
  return Z * mu * r * exp(-mu * r) / one_minus_exp(mu * r);
};
constexpr auto tietz = [](auto Z, auto r, auto t, auto gamma) {
  return 1.0 + (Z - 1.0) * exp(-gamma * r) / square(1.0 + t * r);
};
constexpr auto green = [](auto Z, auto r, auto H, auto d) {
  const auto decay = exp(-r / d);
  return 1.0 + (Z - 1.0) * decay / (H * one_minus_exp(r / d) + decay);
};

template <auto charge>
class Analytic final : public ShapeWithFormula<Analytic<charge>> {
 public:
  Analytic(const Parameters& parameters, PotentialTraits traits)
      : parameters_(parameters), traits_(std::move(traits)) {}

  [[nodiscard]] PotentialKind kind() const override { return traits_.kind; }
  [[nodiscard]] PotentialTraits traits(const Wide& Z) const override {
    PotentialTraits traits = traits_;
    traits.origin_charge = Z;
    return traits;
  }
  template <class Real, class T>
  [[nodiscard]] T value(const Real& Z, const T& r) const {
    return -charge(Z, r, as<Real>(parameters_[0]), as<Real>(parameters_[1])) / r;
  }

 private:
  Parameters parameters_;
  PotentialTraits traits_;
};

ShapePointer bare(const Parameters& /*none*/) {
  static const auto shape =
      std::make_shared<Analytic<coulomb>>(Parameters{0.0, 0.0}, PotentialTraits{});
  return shape;
}

template <auto charge, bool rises = true>
ShapePointer screened(const Parameters& p) {
  if (p[0] == 0.0) return bare(p);
  return std::make_shared<Analytic<charge>>(
      p, PotentialTraits{
             .kind = PotentialKind::screened, .inner_scale = 1 / to_double(p[0]), .rises = rises});
}

template <auto charge>
ShapePointer with_core(const Parameters& p, const Wide& steepness) {
  return std::make_shared<Analytic<charge>>(
      p,
      PotentialTraits{
          .kind = PotentialKind::core, .inner_scale = 0.5 / to_double(steepness), .ion_charge = 1});
}

struct Family {
  std::string_view name;
  std::array<std::string_view, 2> keys;
  std::string_view description;
  ShapePointer (*make)(const Parameters&);
};

constexpr std::array kFamilies{
    Family{"coulomb", {}, "-Z/r", bare},
    Family{"yukawa", {"mu"}, "-Z exp(-mu r)/r; or debye_length= for 1/mu", screened<yukawa>},
    Family{"ecsc", {"mu"}, "-Z exp(-mu r) cos(mu r)/r", screened<ecsc, false>},
    Family{"hulthen", {"mu"}, "-Z mu/(exp(mu r) - 1)", screened<hulthen>},
    Family{"tietz",
           {"t", "gamma"},
           "-[1 + (Z-1) exp(-gamma r)/(1 + t r)^2]/r",
           [](const Parameters& p) { return with_core<tietz>(p, p[0] + p[1] + 1e-30); }},
    Family{"green",
           {"H", "d"},
           "-[1 + (Z-1)/(H (exp(r/d) - 1) + 1)]/r",
           [](const Parameters& p) {
             if (p[0] == 0.0 || p[1] == 0.0) fail("H and d must be positive");
             return with_core<green>(p, (1.0 + p[0]) / p[1]);
           }},
};

std::string usage(const Family& family) {
  std::string text(family.name);
  for (const auto key : family.keys) {
    if (!key.empty()) text += fmt::format(":{}=", key);
  }
  return text;
}

const Family& family_named(std::string_view name) {
  const auto* family = std::ranges::find(kFamilies, replaced(name, "é", "e"), &Family::name);
  if (family != kFamilies.end()) return *family;
  std::string known;
  for (const Family& other : kFamilies) known += usage(other) + ", ";
  fail("unknown name; choose from {}formula:V= and table:file=", known);
}

struct Setting {
  std::size_t slot;
  Wide value;
  std::string text;
};

Setting read_setting(const Family& family, const std::string& text) {
  const auto sides = split(text, '=');
  if (sides.size() != 2) fail("{} is not key=value; write {}", in_quotes(text), usage(family));
  const std::string key = lowercase(sides[0]);
  const bool is_length = family.keys[0] == "mu" && (key == "debye_length" || key == "debye-length");
  if (is_length && lowercase(sides[1]) == "inf") return {0, 0.0, "debye_length=inf"};

  const Decimal number = Decimal::parse(sides[1]);
  if (number.value() < 0) fail("{} cannot be negative", sides[0]);
  if (number.value() > 1e30) fail("{} is too large", sides[0]);
  if (is_length) {
    if (number.value() < 1e-30) fail("debye_length must be positive");
    return {0, 1.0 / as<Wide>(number), "debye_length=" + number.text()};
  }
  for (std::size_t slot = 0; slot < family.keys.size(); ++slot) {
    if (!key.empty() && key == lowercase(family.keys[slot])) {
      return {slot, as<Wide>(number), fmt::format("{}={}", family.keys[slot], number.text())};
    }
  }
  fail("unknown key {}; write {}", in_quotes(sides[0]), usage(family));
}

std::pair<std::string, ShapePointer> read_named(const std::vector<std::string>& pieces) {
  const Family& family = family_named(lowercase(pieces[0]));
  std::array<std::optional<Setting>, 2> settings;
  for (std::size_t i = 1; i < pieces.size(); ++i) {
    const Setting setting = read_setting(family, pieces[i]);
    if (settings[setting.slot]) fail("{} is given twice", family.keys[setting.slot]);
    settings[setting.slot] = setting;
  }
  std::string name(family.name);
  Parameters parameters{0.0, 0.0};
  for (std::size_t slot = 0; slot < settings.size() && !family.keys[slot].empty(); ++slot) {
    if (!settings[slot]) fail("{} is missing; write {}", family.keys[slot], usage(family));
    parameters[slot] = settings[slot]->value;
    name += ":" + settings[slot]->text;
  }
  return {name, family.make(parameters)};
}

std::pair<std::string, ShapePointer> read_formula(std::string_view text) {
  const auto colon = text.find(':');
  std::string formula =
      colon == std::string_view::npos ? "" : with_ascii_minus(text.substr(colon + 1));
  const auto equals = formula.find('=');
  if (equals != std::string::npos && lowercase(trimmed(formula.substr(0, equals))) == "v") {
    formula.erase(0, equals + 1);
  }
  formula = std::string(trimmed(formula));
  return {"formula:V=" + formula, formula_shape(formula)};
}

}  // namespace

Potential::Potential() : Potential("coulomb", bare({0.0, 0.0})) {}

Potential::Potential(std::string name, std::shared_ptr<const PotentialShape> shape)
    : name_(std::move(name)), shape_(std::move(shape)) {}

Potential Potential::parse(std::string_view text) {
  const bool is_formula = potential_form(text) == PotentialForm::formula;
  auto [name, shape] =
      located([&] { return "potential " + in_quotes(text); },
              [&] { return is_formula ? read_formula(text) : read_named(split(text, ':')); });
  return {std::move(name), std::move(shape)};
}

Potential Potential::tabulated(std::vector<PotentialPoint> points, std::string name) {
  return tabulated(std::move(points), std::move(name), {});
}

Potential Potential::tabulated(std::vector<PotentialPoint> points, std::string name,
                               const TableForm& form) {
  return {std::move(name), tabulated_shape(std::move(points), form)};
}

PotentialForm potential_form(std::string_view text) {
  const std::string word = lowercase(trimmed(text.substr(0, text.find(':'))));
  if (word == "formula") return PotentialForm::formula;
  return word == "table" ? PotentialForm::table : PotentialForm::named;
}

std::string potentials_help() {
  std::string help;
  const auto add = [&](std::string_view form, std::string_view description) {
    help += fmt::format("  {:<18}{}\n", form, description);
  };
  for (const Family& family : kFamilies) add(usage(family), family.description);
  add("formula:V=", "an expression in r and Z, such as formula:V=r^2/2");
  add("table:file=", "a file with the columns r and V or rV; name others as in :r=1:rV=3");
  return help;
}

}  // namespace polmesh
