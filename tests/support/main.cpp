#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=20160426", 0);  // property tests repeat, unless another seed is set
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
