#include "polmesh/fields/column_mesh.hpp"

namespace polmesh {

ColumnMesh::ColumnMesh(const CentralField& field, Grading grading)
    : grading_(std::move(grading)),
      H_(field, grading_),
      roots_(arma::sqrt(factors({H_.weights(), H_.weights()}))),
      radii_(factors({H_.r(), H_.r()})) {
  roots_.tail(H_.size()) *= std::sqrt(H_.inverse_c2());
  inverse_roots_ = 1 / roots_;
  inverse_roots_.replace(HUGE_VAL, 0);  // the Schrödinger equation has no use for q
}

arma::vec ColumnMesh::factors(const Spinor<double>& y) {
  arma::vec x(2 * y.P.size(), arma::fill::none);
  std::ranges::copy(y.q, std::ranges::copy(y.P, x.begin()).out);
  return x;
}

arma::vec ColumnMesh::column(const Spinor<double>& y) const {
  arma::vec x = factors(y);
  x %= roots_;
  return x;
}

Spinor<double> ColumnMesh::spinor(const arma::vec& x) const {
  const arma::vec values = x % inverse_roots_;
  const double* middle = values.begin() + H_.size();
  return {{values.begin(), middle}, {middle, values.end()}};
}

arma::vec ColumnMesh::times_r(const arma::vec& x) const {
  const arma::vec product = x % radii_;
  return product / std::sqrt(arma::dot(product, product));
}

// Inside a centrifugal barrier the kinetic energy grows as 1/r².
std::size_t ColumnMesh::empty_elements(const arma::mat& columns, double negligible) const {
  double share = 0;
  for (std::size_t i = 0; i < H_.size(); ++i) {
    share += arma::dot(columns.row(i), columns.row(i)) * square(H_.edges().back() / H_.r()[i]);
    if (share >= negligible) return i / H_.nodes_per_element();
  }
  return 0;
}

Grading ColumnMesh::joined_grading(std::size_t elements) const {
  Grading joined = grading_;
  joined.edges.erase(joined.edges.begin() + 1,
                     joined.edges.begin() + static_cast<std::ptrdiff_t>(elements));
  return joined;
}

arma::mat ColumnMesh::on_joined_mesh(const arma::mat& columns, std::size_t elements) const {
  const std::size_t first = elements * H_.nodes_per_element();
  const arma::mat origin(H_.nodes_per_element(), columns.n_cols);
  return arma::join_cols(origin, columns.rows(first, H_.size() - 1), origin,
                         columns.rows(H_.size() + first, rows() - 1));
}

}  // namespace polmesh
