#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>

#include "fuzz/parse_anything.hpp"

namespace polmesh {
namespace {

// The seeds are valid files. The findings once broke a parser.
TEST(FuzzCorpus, BreaksNoParser) {
  int files = 0;
  for (const auto& entry :
       std::filesystem::directory_iterator(POLMESH_SOURCE_DIR "/tests/fuzz/corpus")) {
    SCOPED_TRACE(entry.path());
    std::ifstream file(entry.path(), std::ios::binary);
    const int accepted = parse_anything({std::istreambuf_iterator<char>(file), {}});
    EXPECT_TRUE(accepted > 0 || entry.path().filename().string().starts_with("finding"));
    ++files;
  }
  EXPECT_GT(files, 0);
}

}  // namespace
}  // namespace polmesh
