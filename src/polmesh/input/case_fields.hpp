// Between the text of flags or cells and a Case.
#pragma once

#include <filesystem>
#include <map>
#include <mutex>

#include "polmesh/input/case_columns.hpp"
#include "polmesh/input/potential_file.hpp"
#include "polmesh/physics/case.hpp"

namespace polmesh {

/// Turns fields into cases. It loads each file that they name once, and may be shared by threads.
class CaseParser {
 public:
  /// Throws Error, naming the column.
  Case parse(const Fields& fields);
  /// One case, or two if the inputs come in pairs and any cell holds one.
  std::vector<Case> parse(const Fields& fields, const InputSet& inputs);

  /// From now on, a cell that holds `name` means this, and no file is read for it.
  void provide(const std::string& name, Potential potential);
  void provide(const std::string& name, std::shared_ptr<const MeasuredLevels> levels);
  void provide(const std::string& name, std::shared_ptr<const MeasuredLines> lines);

 private:
  Potential potential(const std::string& text);
  std::shared_ptr<const MeasuredLevels> levels(const std::string& path);
  std::shared_ptr<const MeasuredLines> lines(const std::string& path);

  template <class Value>
  struct Memory {
    std::map<std::string, Value> provided;
    std::map<std::string, Value> loaded;
  };

  std::mutex mutex_;
  Memory<Potential> potentials_;
  Memory<std::shared_ptr<const MeasuredLevels>> levels_;
  Memory<std::shared_ptr<const MeasuredLines>> lines_;
};

/// One spelling for each case, which parses back to it. n, kappa and l stay empty.
/// See case_spelling.cpp.
Fields fields_of(const Case& input);

/// The ends of the interval that omega or wavelength holds as first:last, in atomic units.
std::pair<double, double> frequency_interval(const Fields& fields);

/// The level, line and potential files that the fields name.
std::vector<std::string> named_files(const Fields& fields);

/// Puts `folder` in front of each relative path.
void resolve_paths(Fields& fields, const std::filesystem::path& folder);

}  // namespace polmesh
