// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-circuit.h"

#include "../math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-blocks.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <array>
#include <limits>

namespace ns3::bdris
{

namespace
{

using detail::Add;
using detail::Times;
using Eigen::Index;

constexpr Complex J(0, 1);

/// The network of some blocks turned by a phase.
struct Network
{
    double phase = 0;
    CMatrix reactive;                                         ///< The blocks of Z₀B.
    double largest = std::numeric_limits<double>::infinity(); ///< The largest modulus in them.
};

Network
NetworkOf(const CMatrix& blocks, double phase)
{
    Network network{phase, -J * detail::Cayley(std::polar(1.0, phase) * blocks)};
    if (network.reactive.allFinite())
    {
        network.largest = std::sqrt(network.reactive.cwiseAbs2().maxCoeff());
    }
    return network;
}

/// \return the network with the smallest entries among the first few phases that give one at all
Network
ModerateNetwork(const CMatrix& blocks, int phases)
{
    // Steps of the golden angle never repeat, and only N phases are short circuits.
    Network best;
    for (int i = 0; best.largest > (i < phases ? 4 : 1e6); ++i)
    {
        Network network = NetworkOf(blocks, std::remainder(i * PI * (3 - std::sqrt(5.0)), 2 * PI));
        if (network.largest < best.largest)
        {
            best = std::move(network);
        }
    }
    return best;
}

/// The values of Z₀·b that a component can take: scale·tan of evenly spaced angles.
class Grid
{
  public:
    Grid(uint32_t bits, double scale)
        : m_scale(scale),
          m_half(1U << (bits - 1)),
          m_step(0.5 * PI / m_half)
    {
        for (uint32_t cell = 0; cell < std::min(m_half, TABULATED); ++cell)
        {
            m_states[cell] = scale * std::tan((cell + 0.5) * m_step);
            m_edges[cell] = cell + 1 < m_half ? scale * std::tan((cell + 1) * m_step)
                                              : std::numeric_limits<double>::infinity();
        }
    }

    double Nearest(double value) const
    {
        const double size = std::abs(value);
        for (uint32_t cell = 0; cell < std::min(m_half, TABULATED); ++cell)
        {
            if (!(size > m_edges[cell]))
            {
                return std::copysign(m_states[cell], value);
            }
        }
        const double cell = std::min(std::floor(std::atan(size / m_scale) / m_step), m_half - 1.0);
        return std::copysign(m_scale * std::tan((cell + 0.5) * m_step), value);
    }

    /// \return half the smallest step from one state to the next
    double GetLeast() const
    {
        return m_states[0];
    }

  private:
    static constexpr uint32_t TABULATED = 8;

    double m_scale;
    uint32_t m_half; ///< Half the number of states.
    double m_step;
    std::array<double, TABULATED> m_states{}; ///< The smallest positive ones.
    std::array<double, TABULATED> m_edges{};  ///< Where each of those gives way to the next.
};

/// The components of a group.
struct Hardware
{
    bool reciprocal;
    Grid grounds;
    Grid links;
    double tolerance; ///< The loss of beam that is not worth retuning.
};

/// \return nearly the smallest Z₀B that takes the unit \p x to the unit \p y: Z₀B·(x + y) = j(y −
/// x)
CMatrix
SmallestNetwork(const CVector& x, const CVector& y, bool reciprocal)
{
    // A real matrix must take the conjugate of the one to the conjugate of the other as well.
    const Index size = x.size();
    const Index count = reciprocal ? 2 : 1;
    CMatrix sum(size, count);
    CMatrix difference(size, count);
    sum.col(0) = x + y;
    difference.col(0) = J * (y - x);
    if (reciprocal)
    {
        sum.col(1) = sum.col(0).conjugate();
        difference.col(1) = difference.col(0).conjugate();
    }
    // The dual vectors come from the inverse of the sums' Gram matrix, with a ridge.
    const double power = detail::Power(sum.data(), size) + 0.01;
    const Complex overlap = reciprocal ? detail::Overlap(&sum(0, 1), sum.data(), size) : 0.0;
    CMatrix dual = power * sum;
    if (reciprocal)
    {
        Add(dual.data(), -overlap, &sum(0, 1), size);
        dual.col(1) = dual.col(0).conjugate();
    }
    dual *= 1 / (power * power - std::norm(overlap));
    CMatrix rest = difference;
    for (Index j = 0; j < count; ++j)
    {
        for (Index i = 0; i < count; ++i)
        {
            const Complex along = detail::Overlap(&sum(0, i), &difference(0, j), size);
            Add(&rest(0, j), -0.5 * along, &dual(0, i), size);
        }
    }
    const CMatrix half = detail::BlockOuter(rest, dual, size);
    return half + half.adjoint();
}

/// One group's components, tuned one at a time to maximise Re(yᴴ·Φ·x).
class GroupTuner
{
  public:
    /// Rounds the network \p reactive = Z₀B to the states of \p hardware.
    GroupTuner(const CMatrix& reactive, const Hardware& hardware)
        : m_hardware(hardware)
    {
        const Index size = reactive.rows();
        m_components.resize(TunableComponents(size, {0, hardware.reciprocal}));
        auto next = m_components.begin();
        RVector grounds = reactive.diagonal().real();
        // Each rounding error goes into the next link, or small links would all err the same way.
        const auto link = [&](Index i, Index j, Complex turn, double& carry) {
            const double wanted = Times(reactive(j, i), std::conj(turn)).real() + carry;
            const double value = hardware.links.Nearest(wanted);
            carry = size > 4 && std::abs(value) < 1 && std::abs(wanted) < 1 ? wanted - value : 0;
            *next++ = {i, j, turn, value};
            grounds[i] -= value;
            grounds[j] -= value;
        };
        for (Index i = 0; i < size; ++i)
        {
            double plain = 0;
            double oneWay = 0;
            for (Index j = i + 1; j < size; ++j)
            {
                link(i, j, -1, plain);
                if (!hardware.reciprocal)
                {
                    link(i, j, J, oneWay);
                }
            }
            *next++ = {i, i, 0, hardware.grounds.Nearest(grounds[i])};
        }
    }

    /**
     * Retunes towards Z₀B·(x + y) = j(y − x), which holds if the unit \p x goes to the unit \p y.
     * That is linear in the components, so a retuning costs O(1), and an error e in it loses at
     * most 2‖e‖² of the beam. In a large group it leaves Tune() little to do.
     */
    void Balance(const CVector& x, const CVector& y)
    {
        const CVector sum = x + y;
        CVector error = J * (x - y);
        for (const auto& [i, j, turn, value] : m_components)
        {
            const Complex current = value * (sum[i] + Times(std::conj(turn), sum[j]));
            error[i] += current;
            error[j] += Times(turn, current);
        }
        // Later sweeps gain too little to pay.
        double left = detail::Power(error);
        for (int sweep = 0; sweep < 2; ++sweep)
        {
            for (auto& [i, j, turn, value] : m_components)
            {
                if (2 * left < m_hardware.tolerance)
                {
                    return;
                }
                const Grid& grid = i == j ? m_hardware.grounds : m_hardware.links;
                const Complex across = sum[i] + Times(std::conj(turn), sum[j]);
                const Complex excess = error[i] + Times(std::conj(turn), error[j]);
                const double pull = across.real() * excess.real() + across.imag() * excess.imag();
                const double stiffness = std::norm(across) * (i == j ? 1 : 2);
                if (!(std::abs(pull) > grid.GetLeast() * stiffness))
                {
                    continue; // The next state is too far away.
                }
                const double state = grid.Nearest(value - pull / stiffness);
                const double change = state - value;
                if (const double gain = -change * (2 * pull + change * stiffness); gain > 0)
                {
                    error[i] += change * across;
                    error[j] += change * Times(turn, across);
                    value = state;
                    left -= gain;
                }
            }
        }
    }

    /// Retunes until \p x goes to \p y, both of unit norm, or for so many \p sweeps.
    /// \return 1 − Re(yᴴ·Φ·x), or 0 if y is zero
    double Tune(const CVector& x, const CVector& y, int sweeps)
    {
        // Φ = 2W − I, with W = (I + jZ₀B)⁻¹.
        const Index size = x.size();
        m_inverse = detail::BlockInverse(Assemble(size));
        m_right.setZero(size);
        m_left.resize(size);
        m_column.resize(size);
        for (Index k = 0; k < size; ++k)
        {
            Add(m_right.data(), x[k], &m_inverse(0, k), size);
            m_left[k] = detail::Overlap(y.data(), &m_inverse(0, k), size);
        }
        double loss = y.squaredNorm() - (2.0 * y.dot(m_right) - y.dot(x)).real();
        // A retuning costs O(S²), so the large gains are taken first.
        double worth = std::ldexp(1.0 / static_cast<double>(size), sweeps - 6);
        for (int sweep = 0; sweep < sweeps; ++sweep, worth *= 0.5)
        {
            for (Component& component : m_components)
            {
                if (loss < m_hardware.tolerance)
                {
                    return loss;
                }
                loss -= Retune(component, worth * loss);
            }
        }
        return loss;
    }

    /// \return Φ, after Tune()
    CMatrix GetBlock() const
    {
        return detail::BlockAffine(m_inverse, 2, -1);
    }

  private:
    /// \return I + jZ₀B, for a group of \p size
    CMatrix Assemble(Index size) const
    {
        CMatrix matrix = CMatrix::Identity(size, size);
        for (const auto& [i, j, turn, value] : m_components)
        {
            matrix(i, i) += Complex(0, value);
            matrix(j, j) += Complex(0, value * std::norm(turn));
            matrix(j, i) += value * Complex(-turn.imag(), turn.real());
            matrix(i, j) += value * Complex(turn.imag(), turn.real());
        }
        return matrix;
    }

    /// It adds value·p·pᴴ to Z₀B, with p = eᵢ + turn·eⱼ.
    struct Component
    {
        Index i;
        Index j;
        Complex turn;
        double value;
    };

    /// Sets the best state if that gains more than \p worth. \return the gain
    double Retune(Component& component, double worth)
    {
        // By Sherman and Morrison, a change δ gains −2·Re(κ/(w − j/δ)), a circle as δ varies.
        auto& [i, j, turn, value] = component;
        const Complex left = m_left[i] + Times(turn, m_left[j]);
        const Complex right = m_right[i] + Times(std::conj(turn), m_right[j]);
        const Complex w = m_inverse(i, i) + Times(turn, m_inverse(i, j)) +
                          Times(std::conj(turn), m_inverse(j, i) + Times(turn, m_inverse(j, j)));
        const Complex kappa = Times(left, right);
        const double most = std::sqrt(std::norm(kappa)) - kappa.real();
        if (!(most > worth * w.real()))
        {
            return 0;
        }
        const double state =
            (i == j ? m_hardware.grounds : m_hardware.links)
                .Nearest(value + most / (w.imag() * most + w.real() * kappa.imag()));
        if (state == value)
        {
            return 0;
        }
        const Complex divisor = 1.0 + J * (state - value) * w;
        const Complex factor = -J * (state - value) * std::conj(divisor) / std::norm(divisor);
        const double gain = 2 * (factor * kappa).real();
        if (!(gain > worth))
        {
            return 0;
        }
        value = state;
        const Index size = m_column.size();
        m_column = m_inverse.col(i);
        Add(m_column.data(), turn, &m_inverse(0, j), size);
        for (Index k = 0; k < size; ++k)
        {
            const Complex entry =
                Times(factor, m_inverse(i, k) + Times(std::conj(turn), m_inverse(j, k)));
            Add(&m_inverse(0, k), entry, m_column.data(), size);
            m_left[k] += Times(left, entry);
        }
        Add(m_right.data(), factor * right, m_column.data(), size);
        return gain;
    }

    const Hardware& m_hardware;
    std::vector<Component> m_components;
    CMatrix m_inverse; ///< W.
    CVector m_right;   ///< W·x.
    CVector m_left;    ///< (yᴴW)ᵀ.
    CVector m_column;  ///< W·p, for the component being retuned.
};

ScatteringMatrix
QuantisePhases(const CVector& entries, uint32_t bits, const CVector& outgoing)
{
    // As the overall phase turns through one step, the elements round up one after another.
    const Index n = entries.size();
    const double step = std::ldexp(2 * PI, -static_cast<int>(bits));
    CVector rounded(n);
    CVector terms(n);
    std::vector<std::pair<double, Index>> order(n);
    for (Index i = 0; i < n; ++i)
    {
        const double steps = std::arg(entries[i]) / step;
        rounded[i] = std::polar(1.0, step * std::floor(steps));
        terms[i] = std::norm(outgoing[i]) * rounded[i] * std::conj(entries[i]);
        order[i] = {std::floor(steps) - steps, i};
    }
    std::sort(order.begin(), order.end());
    const Complex up = std::polar(1.0, step);
    Complex sum = terms.sum();
    double best = 0;
    Index raised = 0;
    for (Index count = 0; count < n; ++count)
    {
        if (std::norm(sum) > best)
        {
            best = std::norm(sum);
            raised = count;
        }
        sum += (up - 1.0) * terms[order[count].second];
    }
    for (Index count = 0; count < raised; ++count)
    {
        rounded[order[count].second] *= up;
    }
    return ScatteringMatrix::Diagonal(rounded);
}

void
RequireFormable(Index elements, Index size)
{
    if (elements * size > Index{MAX_DENSE_ELEMENTS} * MAX_DENSE_ELEMENTS)
    {
        throw Error("the network of ", elements, " elements is too large to form");
    }
}

} // namespace

RMatrix
Susceptance(const ScatteringMatrix& phi, double impedance, double phase)
{
    if (!phi.Fits({0, true}))
    {
        throw Error("only a reciprocal scattering matrix has a real susceptance matrix");
    }
    if (!(impedance > 0 && std::isfinite(impedance + 1 / impedance + phase)))
    {
        throw Error("a susceptance needs a positive impedance and a finite phase");
    }
    const Index n = phi.GetSize();
    RequireFormable(n, n);
    const Network network = NetworkOf(phi.ToBlocks(), phase);
    if (network.largest > 1e6)
    {
        throw Error("the scattering matrix has an eigenvalue of −1, a short circuit with no finite "
                    "susceptance: pass RealisablePhase() as its phase");
    }
    const RMatrix blocks = (network.reactive + detail::BlockTranspose(network.reactive)).real();
    const Index size = blocks.cols();
    RMatrix susceptance = RMatrix::Zero(n, n);
    for (Index start = 0; start < n; start += size)
    {
        susceptance.block(start, start, size, size) =
            0.5 / impedance * blocks.middleRows(start, size);
    }
    return susceptance;
}

double
RealisablePhase(const ScatteringMatrix& phi)
{
    RequireFormable(phi.GetSize(), phi.GetGroupSize());
    return ModerateNetwork(phi.ToBlocks(), phi.GetGroupSize() > 256 ? 2 : 16).phase;
}

uint64_t
TunableComponents(Index elements, Architecture architecture)
{
    const Index size = architecture.GroupSizeFor(elements);
    return architecture.reciprocal ? elements * (size + 1) / 2 : elements * size;
}

ScatteringMatrix
Quantise(const ScatteringMatrix& phi,
         Architecture architecture,
         uint32_t bits,
         const CVector& outgoing)
{
    const Index n = phi.GetSize();
    if (bits < 1 || bits > 16)
    {
        throw Error("a component has 1 to 16 bits, not ", bits);
    }
    if (!phi.Fits(architecture))
    {
        throw Error("the scattering matrix to be quantised does not fit the architecture");
    }
    if (outgoing.size() != n || !outgoing.allFinite())
    {
        throw Error("quantising needs a finite outgoing wave on all ", n, " elements");
    }
    const Index size = architecture.GroupSizeFor(n);
    if (size == 1)
    {
        return QuantisePhases(phi.ToBlocks(), bits, outgoing);
    }
    RequireFormable(n, size);
    const auto links = static_cast<double>((size - 1) * (architecture.reciprocal ? 1 : 2));
    const Hardware hardware{architecture.reciprocal,
                            {bits, 1},
                            {bits, 1 / std::sqrt(links)},
                            std::max(1e-4, std::ldexp(0.04, -2 * static_cast<int>(bits)))};
    // Φ's own network may need large values, which few bits cannot give; the beam alone does not.
    // With one bit a second try pays in larger groups than with two, since the first leaves more.
    const bool own = bits > 4 || size <= (bits == 2 ? 4 : 8);
    const CVector beam = outgoing.stableNormalized();
    CVector incoming = phi.ApplyAdjoint(beam);
    Network network = own ? ModerateNetwork(detail::Stack({phi}, size), size <= 16 ? 12 : 3)
                          : Network{std::arg(beam.dot(incoming)), CMatrix(n, size)};
    incoming *= std::polar(1.0, -network.phase);
    for (Index start = 0; start < n; start += size)
    {
        auto block = network.reactive.middleRows(start, size); // Z₀B at first, and then Φ
        CVector x = incoming.segment(start, size);
        CVector y = beam.segment(start, size);
        detail::Normalise(x.data(), size);
        detail::Normalise(y.data(), size);
        double loss = std::numeric_limits<double>::infinity();
        if (own)
        {
            GroupTuner tuner(block, hardware);
            loss = tuner.Tune(x, y, 6);
            block = tuner.GetBlock();
        }
        if (loss > std::max(0.005, hardware.tolerance))
        {
            GroupTuner tuner(SmallestNetwork(x, y, architecture.reciprocal), hardware);
            tuner.Balance(x, y);
            if (tuner.Tune(x, y, own || bits == 1 ? 6 : 2) < loss)
            {
                block = tuner.GetBlock();
            }
        }
    }
    return ScatteringMatrix::FromBlocks(network.reactive);
}

} // namespace ns3::bdris
