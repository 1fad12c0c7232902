// What the executables share: flags, --help, --version, and one place that catches errors.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "polmesh/input/case_source.hpp"

namespace CLI {
class App;
}

namespace polmesh {

/// The cases of the flags, or of the file at `path` if that is not empty. Throws Error if `output`
/// is a file that one of them reads.
CaseSource open_cases(const Fields& flags, const std::string& path, const std::string& output,
                      const InputSet& inputs, bool needs_mesh_size = false);

class CommandLine {
 public:
  /// `footer` ends the help, and holds an example.
  CommandLine(const std::string& name, const std::string& purpose, const std::string& footer);
  CommandLine(const CommandLine&) = delete;
  CommandLine& operator=(const CommandLine&) = delete;
  ~CommandLine();

  /// Values arrive as text, and are read by the code that reads files.
  void option(const std::string& flag, std::string& value, const std::string& kind,
              const std::string& help);
  void required_file(const std::string& flag, std::string& path, const std::string& help);
  void toggle(const std::string& flag, bool& value, const std::string& help);
  /// A flag for each column of a case that `wanted` accepts.
  void case_flags(Fields& fields, const std::function<bool(const CaseColumn&)>& wanted);
  /// Otherwise a bare call prints the help.
  void allow_no_arguments() { needs_arguments_ = false; }

  /// Reads the arguments and runs `work`. Returns the exit status: 0, 1 if it failed or returned
  /// false, and 2 for wrong usage.
  int run(int argc, const char* const* argv, const std::function<bool()>& work);

 private:
  std::unique_ptr<CLI::App> app_;
  bool needs_arguments_ = true;
};

}  // namespace polmesh
