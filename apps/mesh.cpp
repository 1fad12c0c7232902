#include "polmesh/physics/potential_shape.hpp"
#include "polmesh/pipeline/stages.hpp"
#include "support/command_line.hpp"

int main(int argc, char** argv) {
  using namespace polmesh;
  CommandLine command(
      "mesh", "Stage 1: the Laguerre nodes and weights that a list of cases needs.",
      "A flag is the default for a missing column or an empty cell.\n\nPotentials:\n" +
          potentials_help() + R"(
Examples:
  mesh --Z 100 --state 1s --N 100 --output mesh.h5
  mesh --cases cases.csv --c 137.035999074 --output mesh.h5)");
  Fields flags;
  std::string cases;
  std::string output;
  command.option("--cases", cases, "FILE", "CSV of cases, with the flags' names as columns");
  command.required_file("--output,-o", output, "HDF5 file to write");
  command.case_flags(flags, [](const CaseColumn& column) { return column.on_laguerre_mesh(); });

  return command.run(argc, argv, [&] {
    CaseSource source = open_cases(flags, cases, output, kFirstInputs, flags["N"].empty());
    write_meshes(source, output);
    return true;
  });
}
