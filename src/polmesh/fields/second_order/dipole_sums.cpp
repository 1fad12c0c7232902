#include "polmesh/fields/second_order/dipole_sums.hpp"

#include "polmesh/fields/second_order/resonances.hpp"
#include "polmesh/physics/angular.hpp"

namespace polmesh {
namespace {

// The symmetries that a dipole reaches from either level, with the single levels of both.
std::vector<Channel> channels_of_both(const System& system, const Level& bra, const Level& ket,
                                      LightRange::Side side) {
  std::vector<Channel> all = system.channels(ket, {1}, {side});
  if (bra == ket) return all;
  for (const Channel& channel : system.channels(bra, {1}, {side})) {
    auto own = std::ranges::find(all, channel.symmetry, &Channel::symmetry);
    if (own == all.end()) own = all.insert(own, Channel{channel.symmetry});
    for (const SingleLevel& single : channel.singles) system.take_out(*own, ket, single.level);
  }
  // On the way to another shell the state's own is no closer to the light than any other.
  if (system.share_shell(bra, ket)) return all;
  for (Channel& channel : all)
    std::erase_if(channel.singles, [](const SingleLevel& single) {
      return single.role == SingleLevel::Role::left_out;
    });
  return all;
}

Bounded size_of(const DipoleSum& sum) {
  const double omega = to_double(sum.shifts[0]);
  Bounded size;
  for (const ChannelSum& channel : sum.channels) {
    BothOrders far = channel.rest;
    far.relative_error = 0;
    for (const Pole& pole : channel.poles) {
      const auto is_near = [&](const Wide& shift) {
        return magnitude(pole.gap.number.value - shift) < kNearResonance * omega;
      };
      if (std::ranges::none_of(sum.shifts, is_near)) {
        far.add({pole.level, {pole.gap.number}, {pole.numerator.number}});
      } else {
        size += Wide(1 / (kNearResonance * omega)) *
                Bounded{pole.numerator.number.magnitude(), pole.numerator.number.error};
      }
    }
    const Bounded whole = far.weighted_number({1.0, 1.0});
    size += {whole.magnitude(), whole.error};
  }
  return size;
}

}  // namespace

double DipoleSum::largest_polarizability(const Level& level) const {
  double sum = size.magnitude();
  const double omega = to_double(shifts[0]);
  for (const ChannelSum& channel : channels) {
    for (const Pole& pole : channel.poles) {
      const double detuning = std::abs(pole.gap.number.magnitude() - omega);
      if (detuning < kNearResonance * omega)
        sum += pole.numerator.number.magnitude() / std::max(detuning, kEpsilon<double> * omega);
    }
  }
  return sum / (3 * (level.twice_J() + 1));
}

int DipoleSum::resonances() const {
  int count = 0;
  for (const ChannelSum& channel : channels) {
    count += channel.rest.poles_between();
    for (const Pole& pole : channel.poles)
      count += static_cast<int>(abs(pole.gap.number.value) < shifts[0]);
  }
  return count;
}

DipoleSums::DipoleSums(SystemPointer system, const Level& bra, const Level& ket,
                       LightRange::Side side)
    : system_(std::move(system)),
      bra_(bra),
      ket_(ket),
      dipole_(system_->coupling({1})),
      channels_(channels_of_both(*system_, bra, ket, side)) {}

std::vector<Level> DipoleSums::further_levels(double omega) const {
  std::set<Level> near;
  for (const Channel& channel : channels_) {
    for (const Level& end : std::set{ket_, bra_}) {
      if (omega == 0 || !system_->joins({1}, channel.symmetry, end.symmetry)) continue;
      for (const Level& level : system_->resonant_levels(end, channel.symmetry, {omega, omega})) {
        if (channel.has_single(level) || system_->is_blocked(level)) continue;
        const auto energy = system_->bound_energy(level);
        if (energy &&
            std::abs(std::abs(*energy - system_->energy(end)) - omega) < kNearResonance * omega)
          near.insert(level);
      }
    }
  }
  return {near.begin(), near.end()};
}

// A higher level of the case's multiplet counts only as far as it is mixed into the case's own,
// which has its own energy. That serves where the light would lift the higher one beyond all known
// levels.
Wide DipoleSums::shift_of_rest(const Wide& omega) const {
  if (system_->energy(ket_) + omega <= system_->highest_energy()) return omega;
  return omega - std::max(0.0, system_->gap(system_->own_level(), ket_));
}

DipoleSum DipoleSums::sums_on(const Elements& elements, const Wide& omega) const {
  const Operator& r = *dipole_;
  const Wide gap = bra_ == ket_ ? Wide(0.0) : elements.interval(ket_, bra_).number.value;
  DipoleSum sum{.shifts = {omega, gap - omega},
                .rms_radius = elements.rms_radius(ket_),
                .named_channels = &channels_};
  const std::array of_rest{shift_of_rest(omega), sum.shifts[1]};
  for (const Channel& channel : channels_) {
    const Symmetry& symmetry = channel.symmetry;
    const Spectrum spectrum = elements.spectrum(bra_, r, symmetry, r, ket_);
    ChannelSum& part = sum.channels.emplace_back(ChannelSum{symmetry});
    std::ranges::remove_copy_if(spectrum.poles(), std::back_inserter(part.poles),
                                &Pole::is_left_out);
    // A level that joins only one end still counts, through the mixing within its multiplet.
    const bool joins_both = system_->joins({1}, symmetry, bra_.symmetry) &&
                            system_->joins({1}, symmetry, ket_.symmetry);
    part.rest = joins_both ? spectrum.rest(of_rest[0], of_rest[1])
                           : BothOrders{{{}, 0, sum.shifts[0]}, {{}, 0, sum.shifts[1]}};
    if (PartialSum& rest = part.rest.absorption; of_rest[0] != omega)
      rest = {ComplexUncertain{rest.real}, rest.slope, omega};
    if (!has_mixing()) continue;
    const Spectrum mixed = elements.hyperfine_mixing(ket_, r, symmetry);
    for (const Pole& pole : mixed.poles()) {
      if (!pole.is_left_out) part.mixing_of_poles.push_back(pole.numerator.number);
    }
    for (const int order : {0, 1})
      part.mixing_of_rest.at(order) = mixed.rest(of_rest.at(order)).real.number;
  }
  sum.size = size_of(sum);
  return sum;
}

const DipoleSum& DipoleSums::at(const Wide& omega, const Accuracy& accuracy, bool is_scan) {
  const std::tuple request{omega, accuracy.digits, is_scan};
  if (latest_ && request == latest_request_) return *latest_;
  latest_.reset();
  latest_request_ = request;

  if (std::vector<Level> further = further_levels(to_double(omega));
      !solver_ || further != further_levels_) {
    Scope scope{
        {ket_}, 1, channels_, has_mixing() ? NuclearDipole::in_mixing : NuclearDipole::none};
    if (bra_ != ket_) scope.levels.push_back(bra_);
    for (const Level& level : further)
      system_->take_out(*std::ranges::find(scope.channels, level.symmetry, &Channel::symmetry),
                        ket_, level);
    solver_ = system_->solver(std::move(scope));
    further_levels_ = std::move(further);
  }
  // Light may sit on a line's centroid, which is no resonance of any sublevel.
  Resonances(*system_, *solver_, omega == 0.0 ? lines_of(channels_) : std::vector<SingleLevel>{})
      .require_allowed(to_double(shift_of_rest(omega)));
  const auto core = system_->core_polarizability(1, ket_, {omega});

  solver_->expect_scan(is_scan);
  latest_ = solver_->converge(
      accuracy, [&](const Elements& elements) { return sums_on(elements, omega); },
      [&](const DipoleSum& trial) { return accuracy.error_over_tolerance(trial.size); }, {omega});
  if (core && bra_ == ket_) latest_->core = core->real;
  return *latest_;
}

}  // namespace polmesh
