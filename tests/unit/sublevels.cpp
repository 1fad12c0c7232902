#include "polmesh/input/calculator/hyperfine_file.hpp"
#include "polmesh/input/case_words.hpp"
#include "polmesh/numeric/jacobi.hpp"
#include "support/sublevel_cases.hpp"

namespace polmesh {
namespace {

using testing::Contains;
using testing::HasSubstr;

auto asking(const Case& input) {
  return [=] { sublevels(input); };
}

HyperfineConstants constants_from(const std::string& text) {
  return read_hyperfine_constants(TextLines::from_text(text, "hyperfine.csv"));
}

TEST(JacobiRotations, DiagonalizeAsLapackDoes) {
  arma::arma_rng::set_seed(1);
  for (const arma::uword size : {1, 2, 7, 30}) {
    const arma::cx_mat random(size, size, arma::fill::randn);
    const arma::cx_mat V = random + random.t();
    const arma::vec offsets(size, arma::fill::randn);
    const arma::cx_mat H = V + arma::diagmat(offsets);

    const auto [shifts, vectors] = diagonalize<std::complex<double>>(offsets, V);

    const double rounding = 100 * kEpsilon<double> * arma::norm(H);
    EXPECT_LT(arma::abs(arma::sort(offsets + shifts) - arma::eig_sym(H)).max(), rounding);
    EXPECT_LT(arma::abs(H * vectors - vectors * arma::diagmat(offsets + shifts)).max(), rounding);
  }
}

TEST(JacobiRotations, KeepATinyShiftBesideALargeSplitting) {
  const auto solved = diagonalize<double>({0, 1e10}, {{1e-9, 1e-3}, {1e-3, 0}});
  EXPECT_THAT(solved.shifts[0], RelativelyNear(1e-9 - 1e-16, 1e-14));
}

TEST(SublevelInputs, AreRefusedWithTheirCause) {
  const Case rubidium = atom_in("87Rb", "5s");
  const auto with = [](const Case& input) { return asking(atom_in("87Rb", "5s", input)); };
  EXPECT_THAT(asking(with_sublevel(rubidium, 3, {})), FailsSaying("F runs from 1 to 2"));
  EXPECT_THAT(asking(with_sublevel(rubidium, 1, 2)), FailsSaying("F = 1"));
  EXPECT_THAT(asking(with_sublevel(rubidium, {}, 0.5)), FailsSaying("nuclear spin"));
  EXPECT_THAT(with({.hyperfine = 1, .has_hyperfine = false}), FailsSaying("not both"));
  EXPECT_THAT(with({.wavelength = 1064}), FailsSaying("needs a laser intensity"));
  EXPECT_THAT(with({.laser_intensity = 1}), FailsSaying("needs a wavelength"));
  EXPECT_THAT(with({.wavelength = 1064, .laser_power = 1}), FailsSaying("needs the beam waist"));
  EXPECT_THAT(with({.wavelength = 1064, .laser_power = 1, .beam_waist = 0}),
              FailsSaying("positive"));
  EXPECT_THAT(with({.wavelength = 1064, .laser_intensity = -1}), FailsSaying("negative"));
  EXPECT_THAT(with({.light_angle = 30}), FailsSaying("needs light"));
  EXPECT_THAT(with({.magnetic_field = 1e7}), FailsSaying("limit"));
  EXPECT_THAT(with({.hyperfine_b = 1}), FailsSaying("at least 1"));
  EXPECT_THAT(with({.nuclear_spin = 1}), FailsSaying("its own nuclear spin"));
  EXPECT_THAT(with({.static_field = 1e8}), FailsSaying("too strong"));
  EXPECT_THAT(asking({.Z = 1, .nuclear_spin = 0.5}), FailsSaying("nuclear_moment"));
  EXPECT_THAT([&] { spectral_line(rubidium, rubidium); }, FailsSaying("are the same"));
  EXPECT_THAT([&] { spectral_line(with_sublevel(rubidium, {}, 0), line_end("5p3/2")); },
              FailsSaying("needs its F"));
}

TEST(SublevelInputs, WithoutHyperfineGiveTheElectronsM) {
  const auto all =
      sublevels(atom_in("Cs", "6p3/2", {.has_hyperfine = false, .magnetic_field = 1})).sublevels;
  ASSERT_EQ(all.size(), 4);
  EXPECT_EQ(all.back().m, 1.5);
  EXPECT_FALSE(all.back().hyperfine.has_value());
  // The measured g is 1.33400(30): Arimondo, Inguscio and Violino, Rev. Mod. Phys. 49, 31.
  EXPECT_THAT(all.back().frequency, IsConsistentWith(1.5 * 1.334 * 1.39962449e6, 630));
}

// At 10 T the spin of lithium's 2p has left the orbit, and each adds its own Zeeman energy. The top
// of 2p1/2 is then m_l = 1 with m_s = −1/2, whose two moments cancel.
TEST(SublevelsOfADoublet, DecoupleInAStrongField) {
  Case input = atom_in("7Li", "2p1/2", {.has_hyperfine = false, .magnetic_field = 1e5});
  const double zeeman = 1e5 * 1.39962449e6;
  EXPECT_LT(std::abs(sublevel_of(input, {}, 0.5).frequency.value), 0.05 * zeeman);
  input.magnetic_field = 10;
  EXPECT_THAT(sublevel_of(input, {}, 0.5).frequency, RelativelyNear(1e-4 * zeeman / 3, 0.003));
}

TEST(SublevelsOfACalculator, DoNotDependOnTheCasesBefore) {
  Calculator calculator;
  Case input = atom_in("Na", "3p3/2", {.wavelength = 1064, .laser_intensity = 1e6});
  const auto expect_fresh = [&] {
    const std::vector<Sublevel> kept = calculator.sublevels(input).sublevels;
    const std::vector<Sublevel> fresh = sublevels(input).sublevels;
    for (std::size_t i = 0; i < fresh.size(); ++i)
      EXPECT_THAT(kept.at(i).frequency, AgreesWith(fresh[i].frequency));
  };
  expect_fresh();
  input.magnetic_field = 20;
  expect_fresh();
  input.laser_intensity = 1e16;
  EXPECT_THAT([&] { calculator.sublevels(input); }, FailsSaying("too strong"));
  input.laser_intensity = 1e5;
  input.wavelength = 1550;
  expect_fresh();
  input.hyperfine_a = 30;
  expect_fresh();
}

TEST(SublevelsInLight, SayWhatTheirRatesLeaveOut) {
  EXPECT_THAT(sublevels(atom_in("Li", "2p1/2", {.wavelength = 300, .laser_intensity = 1})).warnings,
              Contains(HasSubstr("ionizes")));
}

// They cross only between the lines of one of them, which no centroid has.
TEST(HyperfineStates, OfOneLevelHaveMagicWavelengths) {
  Case ground = atom_in("87Rb", "5s", {.digits = 12});
  const auto crossings =
      magic_frequencies(with_sublevel(ground, 1, {}), with_sublevel(ground, 2, {}),
                        omega_of_nm(780.26), omega_of_nm(780.22));
  ASSERT_EQ(crossings.size(), 4);
  ground.digits.reset();
  for (const Crossing& crossing : {crossings[1], crossings[3]}) {  // the others are on a line
    ground.omega = crossing.omega.value;
    const Estimate difference =
        spectral_line(with_sublevel(ground, 1, {}), line_end("5s", 2)).differential_polarizability;
    // Only the line has the 2 kHz by which 5p1/2 repels the upper states.
    EXPECT_THAT(difference, IsConsistentWith(0, 0));
    EXPECT_LT(difference.uncertainty, 0.02 * std::abs(crossing.polarizability.value));
  }
}

TEST(HyperfineFiles, AreReadWithTheirUnitsAndUncertainties) {
  const HyperfineConstants read = constants_from(
      "State;A (GHz);B [MHz];B_uncertainty\n5s;3,417(2);;\n5p3/2;0,08472;12,5;0,1\n");
  ASSERT_EQ(read.levels.size(), 2);
  EXPECT_EQ(read.levels[0].A->megahertz.value(), 3417);
  EXPECT_DOUBLE_EQ(read.levels[0].A->uncertainty, 2);
  EXPECT_FALSE(read.levels[0].B.has_value());
  EXPECT_DOUBLE_EQ(read.levels[1].B->uncertainty, 0.1);

  Case input = atom_in("87Rb", "5s");
  input.hyperfine_constants = std::make_shared<HyperfineConstants>(read);
  const Estimate interval = clock_line(input, 1).frequency;
  EXPECT_THAT(interval, Covers(6834e6));
  EXPECT_NEAR(interval.uncertainty.value(), 4e6, 1);
}

TEST(HyperfineFiles, AreNeverGuessedAt) {
  const auto reading = [](const char* text) { return [=] { constants_from(text); }; };
  EXPECT_THAT(reading("state,A\n5s,3417\n"), FailsSaying("states no unit"));
  EXPECT_THAT(reading("state,A (MHz),error\n5s,3417,1\n"), FailsSaying("what it belongs to"));
  EXPECT_THAT(reading("state,A (MHz)\n5s,3417\n5s1/2,1011\n"), FailsSaying("stands twice"));
  EXPECT_THAT(reading("state,A (MHz)\n5p,84\n"), FailsSaying("5p"));
}

TEST(PolarizationVectors, AreReadAsPeopleWriteThem) {
  using namespace std::complex_literals;
  const std::array<std::complex<double>, 3> expected{1.0, -1i, 1e-3 + 2i};
  for (const char* text : {"1,-i,1e-3+2i", "(1, -1j, 0.001+2j)", "[1 −i 1E-3+2I]"})
    EXPECT_EQ(read_complex_vector(text), expected) << text;
  EXPECT_THAT([] { read_complex_vector("1,0"); }, FailsSaying("three numbers"));
  EXPECT_THAT([] { read_real_vector("1,i,0"); }, FailsSaying("not real"));
}

// Light across the axis mixes m so faintly that a line over six of them is below the rounding.
TEST(Rate, OfALineThatOnlyAFaintMixingOpensHasNoDigit) {
  const Case caesium = atom_in("133Cs", "6s",
                               {.wavelength = 850,
                                .m = 3,
                                .laser_intensity = 1e4,
                                .hyperfine = 4,
                                .magnetic_field = 50,
                                .light_angle = 30});
  EXPECT_EQ(spectral_line(caesium, line_end("6s", 4, -3)).rate.digits(), 0);
  EXPECT_GE(spectral_line(caesium, line_end("6s", 4, 2)).rate.digits(), 4);
}

// Ospelkaus, Rasbach and Weis, Phys. Rev. A 67, 011402 (2003): −3.34(25)·10⁻¹² Hz/(V/m)² for F = 4.
TEST(TensorShift, OfAnSLevelCoversTheMeasuredOne) {
  constexpr double kMeasured = -3.34e-12 / 2.48832e-8;
  Case caesium = atom_in("133Cs", "6s", {.hyperfine = 4});
  const Estimate tensor = calculate(caesium).tensor.value();
  EXPECT_NEAR(tensor.value, kMeasured, 2 * tensor.uncertainty.value());
  EXPECT_LT(*tensor.uncertainty, std::abs(tensor.value) / 2);

  // From m = 0 to 4 the weight of the tensor grows by 48/28, and by −1/2 of that across the axis.
  caesium.m = 0;
  caesium.magnetic_field = 0.01;
  caesium.wavelength = 1e6;
  for (const auto& [angle, weight] : {std::pair{0.0, 48.0 / 28}, {90.0, -24.0 / 28}}) {
    caesium.light_angle = angle;
    const Estimate found = spectral_line(caesium, line_end("6s", 4, 4)).differential_polarizability;
    EXPECT_NEAR(found.value, weight * kMeasured, 2 * found.uncertainty.value());
    // One of the two counts B twice in a width, which is 0.2% of it.
    EXPECT_THAT(*found.uncertainty, RelativelyNear(std::abs(weight) * *tensor.uncertainty, 0.01));
  }
}

}  // namespace
}  // namespace polmesh
