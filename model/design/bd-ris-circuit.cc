// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-circuit.h"

#include "detail/bd-ris-blocks.h"
#include "detail/bd-ris-group-tuner.h"

#include "ns3/bd-ris-error.h"
#include "ns3/bd-ris-limits.h"

#include <algorithm>
#include <limits>

namespace ns3::bdris
{

namespace
{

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
    detail::GroupTuner tuner(size, architecture.reciprocal, bits);
    // Φ's own network may need large values, which few bits cannot give; the beam alone does not.
    // With one bit a second try pays in larger groups than with two, since the first leaves more.
    const bool own = bits > 4 || size <= (bits == 2 ? 4 : 8);
    // Only its direction matters, and this keeps its square in range.
    const double largest =
        std::max(outgoing.real().cwiseAbs().maxCoeff(), outgoing.imag().cwiseAbs().maxCoeff());
    const CVector beam = outgoing / (largest > 0 ? largest : 1);
    CVector incoming = phi.ApplyAdjoint(beam);
    Network network = own ? ModerateNetwork(detail::Stack({phi}, size), size <= 16 ? 12 : 3)
                          : Network{std::arg(beam.dot(incoming)), CMatrix(n, size)};
    incoming *= std::polar(1.0, -network.phase);
    for (Index start = 0; start < n; start += size)
    {
        auto block = network.reactive.middleRows(start, size); // Z₀B at first, and then Φ
        tuner.SetWaves(&incoming[start], &beam[start]);
        double loss = std::numeric_limits<double>::infinity();
        if (own)
        {
            tuner.StartFrom(block);
            loss = tuner.Tune(6);
            tuner.GetBlock(block);
        }
        if (loss > std::max(0.005, tuner.GetTolerance()))
        {
            tuner.StartSmall();
            if (tuner.Tune(own || bits == 1 ? 6 : 2) < loss)
            {
                tuner.GetBlock(block);
            }
        }
    }
    return ScatteringMatrix::FromBlocks(network.reactive);
}

} // namespace ns3::bdris
