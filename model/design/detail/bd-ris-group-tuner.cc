// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-group-tuner.h"

#include "../../math/detail/bd-ris-linear-algebra.h"
#include "bd-ris-blocks.h"

#include <algorithm>
#include <limits>

namespace ns3::bdris::detail
{

namespace
{

using Eigen::Index;

constexpr Complex J(0, 1);

/// \return j·z
Complex
TimesJ(Complex z)
{
    return {-z.imag(), z.real()};
}

enum class Kind
{
    GROUND,  ///< From element i to ground: its turn is 0.
    PLAIN,   ///< Between elements i and j: its turn is −1.
    ONE_WAY, ///< The same through a quarter turn of phase: its turn is j.
};

/// It adds its value times p·pᴴ to Z₀B, with p = eᵢ + turn·eⱼ. The kind is part of the type, so
/// that no turn takes a multiplication.
template <Kind KIND>
struct Component
{
    static constexpr bool GROUNDED = KIND == Kind::GROUND;

    Index i;
    Index j;

    /// \return turn·z, for a link
    static Complex Turn(Complex z)
    {
        return KIND == Kind::PLAIN ? -z : TimesJ(z);
    }

    /// \return pᵀv, for a v whose entries i and j are \p first and \p second
    static Complex Along(Complex first, Complex second)
    {
        return GROUNDED ? first : first + Turn(second);
    }

    /// \return pᴴv, likewise
    static Complex Across(Complex first, Complex second)
    {
        return Along(first, KIND == Kind::ONE_WAY ? -second : second);
    }

    Complex Across(const CVector& v) const
    {
        return Across(v[i], v[j]);
    }

    /// v += p·z
    void Spread(CVector& v, Complex z) const
    {
        v[i] += z;
        if (!GROUNDED)
        {
            v[j] += Turn(z);
        }
    }
};

} // namespace

StateGrid::StateGrid(uint32_t bits, double scale)
    : m_scale(scale),
      m_half(1U << (bits - 1)),
      m_step(0.5 * PI / m_half)
{
    m_edges.fill(std::numeric_limits<double>::infinity());
    for (uint32_t cell = 0; cell < std::min(m_half, TABULATED); ++cell)
    {
        m_states[cell] = scale * std::tan((cell + 0.5) * m_step);
        m_edges[cell] = cell + 1 < m_half ? scale * std::tan((cell + 1) * m_step) : m_edges[cell];
    }
    m_steps = {2 * m_states[0], m_half > 1 ? m_states[1] - m_states[0] : m_edges[0]};
}

inline double
StateGrid::Nearest(double value) const
{
    const double size = std::abs(value);
    if (size > m_edges.back())
    {
        const double cell = std::min(std::floor(std::atan(size / m_scale) / m_step), m_half - 1.0);
        return std::copysign(m_scale * std::tan((cell + 0.5) * m_step), value);
    }
    // The edges are counted, since a branch on each could not be predicted.
    auto cell = static_cast<std::size_t>(size > m_edges[0]);
    for (uint32_t edge = 1; edge + 1 < std::min(m_half, TABULATED); ++edge)
    {
        cell += static_cast<std::size_t>(size > m_edges[edge]);
    }
    return std::copysign(m_states[cell], value);
}

GroupTuner::GroupTuner(Index size, bool reciprocal, uint32_t bits)
    : m_size(size),
      m_reciprocal(reciprocal),
      m_grounds(bits, 1),
      m_links(bits, 1 / std::sqrt((size - 1) * (reciprocal ? 1 : 2))),
      m_tolerance(std::max(1e-4, std::ldexp(0.04, -2 * static_cast<int>(bits)))),
      m_values(reciprocal ? size * (size + 1) / 2 : size * size),
      m_matrix(size, size),
      m_x(size),
      m_y(size),
      m_sum(size),
      m_right(size),
      m_left(size),
      m_column(size),
      m_row(size)
{
}

template <typename Visit>
void
GroupTuner::ForEach(Visit visit)
{
    double* value = m_values.data();
    for (Index i = 0; i < m_size; ++i)
    {
        for (Index j = i + 1; j < m_size; ++j)
        {
            if (!visit(Component<Kind::PLAIN>{i, j}, *value++) ||
                (!m_reciprocal && !visit(Component<Kind::ONE_WAY>{i, j}, *value++)))
            {
                return;
            }
        }
        if (!visit(Component<Kind::GROUND>{i, i}, *value++))
        {
            return;
        }
    }
}

void
GroupTuner::SetWaves(const Complex* x, const Complex* y)
{
    std::copy_n(x, m_size, m_x.data());
    std::copy_n(y, m_size, m_y.data());
    Normalise(m_x.data(), m_size);
    Normalise(m_y.data(), m_size);
    m_sum = m_x + m_y;
}

void
GroupTuner::StartFrom(const Eigen::Ref<const CMatrix>& reactive)
{
    m_matrix = reactive;
    Round();
}

void
GroupTuner::StartSmall()
{
    FindSmallest();
    Round();
    Balance();
}

void
GroupTuner::FindSmallest()
{
    // It is rest·dualᴴ plus the adjoint of that. A real matrix must take the conjugate of x + y to
    // the conjugate of j(y − x) as well, which doubles the real part; Round() ignores the other.
    CVector& dual = m_right;
    CVector& rest = m_left;
    rest = J * (m_y - m_x);
    m_row = m_sum.conjugate();
    // The dual vector comes from the inverse of the Gram matrix of those two sums, with a ridge.
    const double power = Power(m_sum) + 0.01;
    const Complex overlap = m_reciprocal ? Overlap(m_row.data(), m_sum.data(), m_size) : 0.0;
    const Complex along = Overlap(m_sum.data(), rest.data(), m_size);
    const Complex mirrored = m_reciprocal ? Overlap(m_row.data(), rest.data(), m_size) : 0.0;
    const double scale = 1 / (power * power - std::norm(overlap));
    for (Index i = 0; i < m_size; ++i)
    {
        dual[i] = scale * (power * m_sum[i] - Times(overlap, m_row[i]));
        rest[i] -= 0.5 * (Times(along, dual[i]) + Times(mirrored, std::conj(dual[i])));
        rest[i] *= m_reciprocal ? 2 : 1;
    }
    m_row = dual.conjugate();
    m_column = rest.conjugate();
    m_matrix.setZero();
    AddOuter({m_matrix.data(), m_size, m_size, m_size}, rest.data(), m_row.data());
    AddOuter({m_matrix.data(), m_size, m_size, m_size}, dual.data(), m_column.data());
}

void
GroupTuner::Round()
{
    // Each rounding error goes into the next link, or small links would all err the same way.
    const auto round = [this](double wanted, double& carry) {
        wanted += carry;
        const double value = m_links.Nearest(wanted);
        carry = m_size > 4 && std::max(std::abs(value), std::abs(wanted)) < 1 ? wanted - value : 0;
        return value;
    };
    double* next = m_values.data();
    for (Index i = 0; i < m_size; ++i)
    {
        double plain = 0;
        double oneWay = 0;
        double ground = m_matrix(i, i).real(); // What the links leave of the diagonal.
        for (Index j = i + 1; j < m_size; ++j)
        {
            double both = *next++ = round(-m_matrix(j, i).real(), plain);
            if (!m_reciprocal)
            {
                both += * next++ = round(m_matrix(j, i).imag(), oneWay);
            }
            ground -= both;
            m_matrix(j, j) -= both;
        }
        *next++ = m_grounds.Nearest(ground);
    }
}

void
GroupTuner::Balance()
{
    // The error Z₀B·(x + y) − j(y − x) is j·(2x − (I + jZ₀B)·(x + y)).
    Assemble();
    CVector& error = m_column;
    error = -2 * m_x;
    AddProduct(error.data(), {m_matrix.data(), m_size, m_size, m_size}, m_sum.data());
    error *= -J;
    double left = Power(error);
    const auto retune = [&](auto component, double& value) {
        const StateGrid& grid = component.GROUNDED ? m_grounds : m_links;
        const Complex across = component.Across(m_sum);
        const Complex excess = component.Across(error);
        const double pull = across.real() * excess.real() + across.imag() * excess.imag();
        const double stiffness = std::norm(across) * (component.GROUNDED ? 1 : 2);
        if (!(2 * std::abs(pull) > grid.GetLeastStep(value, -pull) * stiffness))
        {
            return true; // The next state is too far away.
        }
        const double state = grid.Nearest(value - pull / stiffness);
        const double change = state - value;
        if (const double gain = -change * (2 * pull + change * stiffness); gain > 0)
        {
            component.Spread(error, change * across);
            value = state;
            left -= gain;
        }
        return 2 * left >= m_tolerance;
    };
    // Later sweeps gain too little to pay.
    for (int sweep = 0; sweep < 2 && 2 * left >= m_tolerance; ++sweep)
    {
        ForEach(retune);
    }
}

void
GroupTuner::Assemble()
{
    m_matrix.diagonal().setOnes();
    const double* next = m_values.data();
    for (Index i = 0; i < m_size; ++i)
    {
        double links = 0;
        for (Index j = i + 1; j < m_size; ++j)
        {
            const double plain = *next++;
            const double oneWay = m_reciprocal ? 0 : *next++;
            m_matrix(j, i) = {-oneWay, -plain};
            m_matrix(i, j) = {oneWay, -plain};
            m_matrix(j, j) += Complex(0, plain + oneWay);
            links += plain + oneWay;
        }
        m_matrix(i, i) += Complex(0, links + *next++);
    }
}

template <typename Component>
double
GroupTuner::Retune(Component component, double& value, double worth)
{
    // By Sherman and Morrison, a change δ gains −2·Re(κ/(w − j/δ)), a circle as δ varies.
    const auto [i, j] = component;
    CMatrix& inverse = m_matrix;
    const Complex left = component.Along(m_left[i], m_left[j]);
    const Complex right = component.Across(m_right);
    const Complex w = component.Across(component.Along(inverse(i, i), inverse(i, j)),
                                       component.Along(inverse(j, i), inverse(j, j)));
    const Complex kappa = Times(left, right);
    const StateGrid& grid = component.GROUNDED ? m_grounds : m_links;
    if (std::abs(kappa.imag()) <=
        grid.GetLeastStep(value, kappa.imag()) * Times(std::conj(w), kappa).real())
    {
        return 0; // Only changes that are too small to reach the next state would gain.
    }
    const double most = std::sqrt(std::norm(kappa)) - kappa.real();
    if (!(most > worth * w.real()))
    {
        return 0;
    }
    const double state = grid.Nearest(value + most / (w.imag() * most + w.real() * kappa.imag()));
    if (state == value)
    {
        return 0;
    }
    const double change = state - value;
    const Complex divisor = 1.0 + change * TimesJ(w);
    const Complex factor = TimesJ(std::conj(divisor)) * (-change / std::norm(divisor));
    const double gain = 2 * Times(factor, kappa).real();
    if (!(gain > worth))
    {
        return 0;
    }
    value = state;
    for (Index k = 0; k < m_size; ++k)
    {
        m_column[k] = Times(factor, component.Along(inverse(k, i), inverse(k, j)));
        m_row[k] = component.Across(inverse(i, k), inverse(j, k));
    }
    AddOuter({inverse.data(), m_size, m_size, m_size}, m_column.data(), m_row.data());
    Add(m_left.data(), Times(factor, left), m_row.data(), m_size);
    Add(m_right.data(), right, m_column.data(), m_size);
    return gain;
}

double
GroupTuner::Tune(int sweeps)
{
    Assemble();
    m_matrix = BlockInverse(std::move(m_matrix));
    m_right.setZero();
    AddProduct(m_right.data(), {m_matrix.data(), m_size, m_size, m_size}, m_x.data());
    for (Index k = 0; k < m_size; ++k)
    {
        m_left[k] = Overlap(m_y.data(), &m_matrix(0, k), m_size);
    }
    double loss = m_y.squaredNorm() - (2.0 * m_y.dot(m_right) - m_y.dot(m_x)).real();
    // A retuning costs O(S²), so the large gains are taken first.
    double worth = std::ldexp(1.0 / static_cast<double>(m_size), sweeps - 6);
    for (int sweep = 0; sweep < sweeps && loss >= m_tolerance; ++sweep, worth *= 0.5)
    {
        ForEach([&](auto component, double& value) {
            loss -= Retune(component, value, worth * loss);
            return loss >= m_tolerance;
        });
    }
    return loss;
}

void
GroupTuner::GetBlock(Eigen::Ref<CMatrix> block) const
{
    block = m_matrix + m_matrix;
    block.diagonal().array() -= 1;
}

} // namespace ns3::bdris::detail
