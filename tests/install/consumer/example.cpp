#include <iostream>
#include <polmesh/polmesh.hpp>

int main() {
  const polmesh::Case uranium{.Z = 92, .state = polmesh::State::parse("2p3/2"), .digits = 20};
  const polmesh::Estimate alpha = polmesh::calculate(uranium).polarizability;
  std::cout << alpha.text() << " ± " << alpha.error_text() << '\n';
}
