#include "compat/files/rows.hpp"

namespace wraith {

namespace {

/// SPECTER's format or GHOST's.
Format either(Dialect dialect, int specter_width, int specter_digits, int ghost_width,
              int ghost_digits) {
  return dialect == Dialect::specter ? Format{specter_width, specter_digits, true}
                                     : Format{ghost_width, ghost_digits, false};
}

constexpr Format diagnostic{13, 6, true};

/// The plane means of a sum at the bottom and at the top.
void add_wall_cells(Row& row, const std::string& name, const Sum<Expression>& bottom,
                    const Sum<Expression>& top) {
  row.cells.push_back({name + "_bottom", diagnostic, {bottom, Mean::Region::bottom}});
  row.cells.push_back({name + "_top", diagnostic, {top, Mean::Region::top}});
}

Sum<Expression> tangential_square(const Vector& vector) {
  return square(vector[0]) + square(vector[1]);
}

}  // namespace

Row listed_row(const std::string& file, const NamedSums& columns) {
  constexpr Format listed{26, 16, true};
  return {file, row_of_means(file, listed, columns).cells, listed};
}

Row maximum_row(const std::vector<std::pair<std::string, Vector>>& columns) {
  Row row{"maximum.txt", {}};
  for (const auto& [name, vector] : columns) row.cells.push_back({name, {13, 6}, {}, vector});
  return row;
}

Rows hydrodynamic_rows(Dialect dialect, const Vector& v, const Vector& force,
                       const RowChoice& choice) {
  const Format plain = either(dialect, 23, 16, 26, 18);
  const Format wide = either(dialect, 24, 16, 26, 18);
  Rows rows{{"balance.txt",
             {mean_cell("velocity_square", plain, square(v)),
              mean_cell("vorticity_square", plain, square(curl(v))),
              mean_cell("injection", wide, dot(v, force))}}};
  if (choice.helicity)
    rows.push_back({"helicity.txt", {mean_cell("helicity", wide, dot(v, curl(v)))}});
  if (choice.divergence) {
    rows.push_back(
        {"divergence.txt", {mean_cell("divergence_square", wide, square(divergence(v)))}});
  }
  return rows;
}

Rows magnetic_rows(Dialect dialect, const Vector& v, const Vector& a, const RowChoice& choice) {
  const Format plain = either(dialect, 23, 16, 22, 14);
  const Format wide = either(dialect, 24, 16, 22, 14);
  const Vector b = curl(a);
  Rows rows{{"balance.txt",
             {mean_cell("total_square", plain, square(v) + square(b)),
              mean_cell("vorticity_square", plain, square(curl(v))),
              mean_cell("current_square", plain, square(curl(b)))}},
            {"energy.txt",
             {mean_cell("velocity_square", plain, square(v)),
              mean_cell("magnetic_square", plain, square(b))}}};
  if (choice.helicity) {
    rows.push_back({"helicity.txt",
                    {mean_cell("helicity", wide, dot(v, curl(v))),
                     mean_cell("magnetic_helicity", wide, dot(a, b))}});
  }
  if (choice.cross) {
    Row row{"cross.txt",
            {mean_cell("cross_helicity", plain, dot(v, b)),
             mean_cell("potential_square", wide, square(a))}};
    if (choice.hall) {
      const Vector g = a + *choice.hall * v;
      row.cells.push_back(mean_cell("generalized_helicity", wide, dot(g, curl(g))));
      row.cells.push_back(mean_cell("generalized_potential_square", wide, square(g)));
      row.cells.push_back(mean_cell("generalized_field_square", wide, square(curl(g))));
    }
    rows.push_back(row);
  }
  if (choice.divergence) {
    rows.push_back({"divergence.txt",
                    {mean_cell("divergence_square", wide, square(divergence(v))),
                     mean_cell("potential_divergence_square", wide, square(divergence(a)))}});
  }
  return rows;
}

Row scalar_row(Dialect dialect, const Expression& theta, const Expression& source) {
  const Format plain = either(dialect, 22, 14, 22, 14);
  return {"scalar.txt",
          {mean_cell("scalar_square", plain, square(theta)),
           mean_cell("scalar_gradient_square", plain, square(gradient(theta))),
           mean_cell("scalar_injection", either(dialect, 23, 14, 22, 14), product(theta, source))}};
}

Row multiscalar_row(const Sum<Expression>& scalars_and_sources) {
  Row whole{"mscalar.txt", {}};
  for (Index i = 0; i < length(scalars_and_sources); ++i) {
    const Product<Expression>& pair = scalars_and_sources[i];
    const Row row =
        renamed(scalar_row(Dialect::ghost, pair.left, pair.right), fmt::format("th{}_", i + 1), "");
    whole.cells.insert(whole.cells.end(), row.cells.begin(), row.cells.end());
  }
  return whole;
}

Row velocity_wall_row(const Vector& v) {
  Row row{"noslip_diagnostic.txt",
          {mean_cell("divergence_square", diagnostic, square(divergence(v)))}};
  add_wall_cells(row, "slip_square", tangential_square(v), tangential_square(v));
  add_wall_cells(row, "normal_square", square(v[2]), square(v[2]));
  return row;
}

Row scalar_wall_row(const Expression& theta) {
  Row row{"scalar_constant_diagnostic.txt", {}};
  add_wall_cells(row, "scalar_square", square(theta), square(theta));
  return row;
}

Rows magnetic_wall_rows(const Vector& a, const MagneticWalls& walls) {
  const auto has = [&](MagneticWall::Kind kind) {
    return walls[0].kind == kind || walls[1].kind == kind;
  };
  const Vector b = curl(a);
  const std::vector<Cell> divergences{
      mean_cell("potential_divergence_square", diagnostic, square(divergence(a))),
      mean_cell("magnetic_divergence_square", diagnostic, square(divergence(b)))};
  Rows rows;
  if (has(MagneticWall::Kind::conducting)) {
    Row& row = rows.emplace_back(Row{"conducting_diagnostic.txt", divergences});
    add_wall_cells(row, "tangential_current_square", tangential_square(curl(b)),
                   tangential_square(curl(b)));
    add_wall_cells(row, "normal_field_square", square(b[2]), square(b[2]));
  }
  if (has(MagneticWall::Kind::vacuum)) {
    Vector bottom;
    Vector top;
    for (int axis = 0; axis < 3; ++axis) {
      bottom[axis] = times_kh(a[axis]) - derivative(a[axis], z_axis);
      top[axis] = times_kh(a[axis]) + derivative(a[axis], z_axis);
    }
    Row& row = rows.emplace_back(Row{"vacuum_diagnostic.txt", divergences});
    add_wall_cells(row, "tangential_mismatch_square", tangential_square(bottom),
                   tangential_square(top));
    add_wall_cells(row, "normal_mismatch_square", square(bottom[2]), square(top[2]));
  }
  return rows;
}

Format time_format(Dialect dialect) { return either(dialect, 13, 6, 13, 6); }

}  // namespace wraith
