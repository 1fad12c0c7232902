#include "polmesh/response/transition.hpp"

#include <algorithm>

#include "polmesh/numeric/fail.hpp"
#include "polmesh/numeric/text.hpp"
#include "polmesh/physics/angular.hpp"
#include "polmesh/response/decays/decay.hpp"
#include "polmesh/response/quantities.hpp"
#include "polmesh/systems/limits.hpp"

namespace polmesh {
namespace {

struct Kinds {
  std::vector<Multipole> multipoles;
  bool has_two_photons = false;

  [[nodiscard]] std::vector<Multipole> joining(const Wave& a, const Wave& b) const {
    std::vector<Multipole> allowed = multipoles;
    std::erase_if(allowed, [&](const Multipole& multipole) { return !multipole.joins(a, b); });
    return allowed;
  }
};

Kinds all_kinds() {
  Kinds kinds{{}, true};
  for (int order = 1; order <= kLargestMultipole; ++order)
    kinds.multipoles.insert(kinds.multipoles.end(), {{order, false}, {order, true}});
  return kinds;
}

Kinds kinds_of(const Case& input) {
  const std::string name = lowercase(trimmed(input.kind));
  if (name.empty()) return input.sharing ? Kinds{{}, true} : all_kinds();
  if (name == "2e1") return {{}, true};
  if (input.sharing) fail("a sharing of the energy needs the kind 2E1");
  const auto multipole = Multipole::named(name);
  if (!multipole || multipole->order > kLargestMultipole) {
    fail("the kind {0} is not E1 to E{1}, M1 to M{1} or 2E1", in_quotes(input.kind),
         kLargestMultipole);
  }
  if (multipole->is_magnetic && input.model != Model::dirac)
    fail("the Schrödinger model has electric transitions only, not {}", multipole->name());
  return {{*multipole}};
}

std::string allowed_names(const Wave& a, const Wave& b) {
  std::vector<std::string> names;
  for (const Multipole& multipole : all_kinds().joining(a, b)) names.push_back(multipole.name());
  if (two_photons_join(a, b)) names.emplace_back("2E1");
  return names.empty() ? fmt::format("none is allowed up to the multipole {}", kLargestMultipole)
                       : "allowed are " + joined(names, ", ");
}

LevelPair named_pair(Decay& decay, const Kinds& kinds) {
  const State final = decay.input().final->in(decay.input().model);
  const State& own = decay.initial().state;
  if (final.n > kLargestN) fail("n = {} is over the limit of {}", final.n, kLargestN);
  if (final.index() < decay.system()->filled_levels(final.wave))
    fail("{} is a core level, which is filled", final.name());
  const auto level = decay.level(final);
  if (!level) fail("{} is not bound: the potential is too weak to hold this level", final.name());
  const auto pair = decay.pair_with(final);
  if (!pair) {
    constexpr double kLevelPrecision = 1e-12;  // of the energy
    const bool is_above =
        level->energy - decay.initial().energy > kLevelPrecision * std::abs(level->energy);
    fail("{} is not below {}: {}", final.name(), own.name(),
         is_above ? "a transition goes down, so swap them"
                  : "they have the same energy in this model; give measured levels");
  }
  if (kinds.joining(final.wave, own.wave).empty() &&
      !(kinds.has_two_photons && two_photons_join(final.wave, own.wave))) {
    fail("{} from {} to {} is forbidden by parity or angular momentum; {}",
         decay.input().kind.empty() ? "a decay" : decay.input().kind, own.name(), final.name(),
         allowed_names(final.wave, own.wave));
  }
  return *pair;
}

std::vector<LevelPair> lower_pairs(Decay& decay, const Kinds& kinds) {
  const Wave& own = decay.initial().state.wave;
  std::vector<LevelPair> pairs;
  for (int twice_j = own.twice_j % 2; twice_j <= own.twice_j + 2 * kLargestMultipole;
       twice_j += 2) {
    for (int l = twice_j / 2; l <= (twice_j + 1) / 2; ++l) {
      const Wave wave{l, twice_j};
      if (!kinds.joining(wave, own).empty() ||
          (kinds.has_two_photons && two_photons_join(wave, own)))
        std::ranges::move(decay.pairs_with(wave), std::back_inserter(pairs));
    }
  }
  std::ranges::stable_sort(pairs, {}, [](const LevelPair& pair) { return pair.lower.energy; });
  return pairs;
}

std::vector<Decimal> sharings_of(const Case& input) {
  if (!input.sharing) return {"0.05", "0.1", "0.2", "0.3", "0.4", "0.5"};
  if (!(input.sharing->value() > 0 && input.sharing->value() < 1))
    fail("the sharing must lie between 0 and 1, not {}", input.sharing->text());
  return {*input.sharing};
}

std::string cascade_text(const LevelPair& pair, const State& between) {
  return fmt::format(
      "2E1 from {} to {} has no total: {} lies between them, and the cascade through "
      "it is a pole of the spectrum",
      pair.upper.state.name(), pair.lower.state.name(), between.name());
}

// An element that vanishes has no significant digit, and lacks none.
Transition judged(Decayed decayed, const Case& input) {
  Transition& transition = decayed.transition;
  std::vector<std::optional<Estimate>> results{transition.omega, transition.wavelength};
  if (decayed.vanishes) {
    transition.warnings.push_back(fmt::format("the element of {} to {} is zero within its error",
                                              transition.kind, transition.final.name()));
  } else {
    results.insert(results.end(),
                   {transition.rate, transition.matrix_element, transition.oscillator_strength});
  }
  if (!transition.spectrum.empty()) results.emplace_back(transition.spectrum.back().rate);
  transition.digits = transition.omega.digits();
  int reached = kMostDigits;
  for (const auto& x : results) {
    if (!x) continue;
    transition.digits = std::min(transition.digits, x->digits());
    reached = std::min(reached, counted_digits(*x, input));
  }
  if (reached == 0 && input.final) {
    fail(
        "not one digit of {} to {} could be reached: its amplitude vanishes or is lost in the "
        "uncertainty of the potential",
        transition.kind, transition.final.name());
  }
  const int digits = requested_digits(input);
  transition.converged = reached >= digits;
  if (!transition.converged) {
    transition.warnings.insert(transition.warnings.begin(),
                               fmt::format("{} for {} to {}", shortfall_text(reached, digits),
                                           transition.kind, transition.final.name()));
  }
  return std::move(transition);
}

// Returns why there is no total, if so. The pair's last transition then says it too.
std::string add_two_photon(Decay& decay, const LevelPair& pair, const Case& input,
                           std::vector<Transition>& found) {
  const auto between = cascade_level(decay, pair);
  if (!between || input.sharing)
    found.push_back(
        judged(two_photon(decay, pair, sharings_of(input), requested_digits(input)), input));
  if (!between) return "";
  std::string cascade = cascade_text(pair, *between);
  if (!found.empty() && found.back().final == pair.lower.state)
    found.back().warnings.push_back(cascade);
  return cascade;
}

}  // namespace

std::vector<Transition> quantities::transitions(const Case& input) {
  const Kinds kinds = kinds_of(input);
  const int digits = requested_digits(input);
  Decay decay(input);
  const Wave& own = decay.initial().state.wave;
  std::vector<Transition> found;
  std::string left_out;
  for (const LevelPair& pair :
       input.final ? std::vector{named_pair(decay, kinds)} : lower_pairs(decay, kinds)) {
    const std::size_t first = found.size();
    if (const auto multipoles = kinds.joining(pair.lower.state.wave, own); !multipoles.empty()) {
      for (Decayed& decayed : one_photon(decay, pair, multipoles, {digits}))
        found.push_back(judged(std::move(decayed), input));
    }
    if (kinds.has_two_photons && two_photons_join(pair.lower.state.wave, own)) {
      const std::string cascade = add_two_photon(decay, pair, input, found);
      if (!cascade.empty()) left_out = cascade;
    }
    for (std::size_t i = first; i < found.size(); ++i)
      std::ranges::copy(decay.warnings_of(pair), std::back_inserter(found[i].warnings));
  }
  if (!found.empty()) return found;
  if (!left_out.empty()) fail("{}; give a sharing for one point of it", left_out);
  fail("{} has no lower level that {} reaches", decay.initial().state.name(),
       input.kind.empty() ? "any transition" : input.kind);
}

}  // namespace polmesh
