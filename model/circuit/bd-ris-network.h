// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_NETWORK_H
#define BD_RIS_NETWORK_H

#include "ns3/bd-ris-component.h"
#include "ns3/bd-ris-scattering-matrix.h"
#include "ns3/bd-ris-sides.h"
#include "ns3/bd-ris-topology.h"

#include <optional>

namespace ns3::bdris
{

/// \addtogroup bd-ris
/// @{

/// What a Circuit is built from.
struct CircuitSettings
{
    Eigen::Index elements = 0;        ///< N.
    uint32_t groupSize = 0;           ///< Consecutive elements in a group; 0 stands for all.
    std::string topology = "full";    ///< The links within each group, as Topology takes them.
    ComponentSettings component = {}; ///< What each component is like.
    CMatrix impedances = {}; ///< The elements' Z, in Ω; empty if they are matched and uncoupled.
    bool structural = false; ///< Whether the elements' structural reflection is included.
};

/// \throws Error if so many \p elements are too many for a dense matrix of impedances
void RequireCouplable(Eigen::Index elements);

/**
 * A surface's hardware before it is tuned: its elements, and the admittance network Y behind them.
 *
 * With impedances and admittances divided by those of the ports, matched and uncoupled elements
 * give Φ = (I + Y)⁻¹(I − Y). Elements with the impedance matrix Z = R + jX give
 * R⁻¹ − 2(Z + Y⁻¹)⁻¹, which is the same for Z = I. The structural reflection adds −R⁻¹.
 */
class Circuit
{
  public:
    /// \param settings its parts \throws Error if they are not those of a passive, reciprocal one
    explicit Circuit(CircuitSettings settings);

    /// \return what it was built from
    const CircuitSettings& GetSettings() const
    {
        return m_settings;
    }

    /// \return where its components are
    const Topology& GetTopology() const
    {
        return m_topology;
    }

    /// \return the component in \p branch of the topology
    const Component& GetComponent(Eigen::Index branch) const
    {
        return branch < m_settings.elements ? m_ground : m_link;
    }

    /// \return whether the elements have an impedance matrix
    bool IsCoupled() const
    {
        return m_settings.impedances.size() > 0;
    }

    /// \return whether its components are lossless, unbounded and continuous
    bool HasIdealComponents() const;

    /// \return whether it is uncoupled, and links join only neighbours
    bool IsChain() const
    {
        return m_chain;
    }

    /// \return the size of the blocks of its response
    Eigen::Index GetBlockSize() const
    {
        return IsCoupled() ? m_settings.elements : m_topology.GetGroupSize();
    }

    /// \return W·\p x for the real, symmetric W = R^(−½). Without the structural reflection the
    ///         response is W·Θ·W, where Θ is passive, and unitary if nothing is lost.
    CMatrix Whiten(const CMatrix& x) const;
    /// \return Z⁻¹·\p x: the currents that the waves \p x drive into shorted ports, up to a factor
    CMatrix Drive(const CMatrix& x) const;

    /// What the nodal equations have in common, whatever the components' values.
    struct Nodes
    {
        CMatrix admittances; ///< Z⁻¹; empty without coupling.
        CMatrix shorted;     ///< The response with every port shorted; empty without coupling.
        std::vector<Eigen::Index> firstColumn; ///< Where each row of Z⁻¹ + Y stops being zero.
        std::vector<Eigen::Index> rowStart; ///< Where each row's entries left of the diagonal are.
    };

    /// \return the fixed part of its nodal equations
    const Nodes& GetNodes() const
    {
        return m_nodes;
    }

  private:
    /// Checks the impedances, and derives the matrices that coupling needs.
    void Couple();

    CircuitSettings m_settings; ///< Its parts.
    Topology m_topology;        ///< Where its components are.
    Component m_ground;         ///< One to ground.
    Component m_link;           ///< One between two elements.
    CMatrix m_whitening;        ///< R^(−½); empty without coupling.
    Nodes m_nodes;              ///< See GetNodes().
    bool m_chain = true;        ///< See IsChain().
};

/**
 * A Circuit with a value for each component, at one frequency. It keeps the factors of its nodal
 * equations between each row's first entry and the diagonal, so a tree, band or stem costs O(N).
 */
class Network
{
  public:
    /**
     * \param circuit the hardware, which must outlive this
     * \param values one for each branch of its topology, as Component defines them
     * \param frequency in Hz; 0 stands for the carrier
     */
    Network(const Circuit& circuit, RVector values, double frequency = 0);

    /// \return the components' values
    const RVector& GetValues() const
    {
        return m_values;
    }

    /// \return the ports' voltages when the columns of \p currents are fed into them
    CMatrix Solve(CMatrix currents) const;
    /// \return Φ·\p x
    CMatrix Scatter(const CMatrix& x) const;
    /// \return the susceptance matrix that the components would have without their loss, in S
    RMatrix GetSusceptances() const;

  private:
    /// Replaces the nodal matrix by its factors L·D·Lᵀ.
    void Factorise();

    const Circuit* m_circuit; ///< The hardware.
    RVector m_values;         ///< The components' values.
    CVector m_lower;          ///< The conjugate of L, row by row.
    CVector m_pivots;         ///< The inverse of D.
};

/// One configuration of a Circuit: a setting that is held, or two between which a code switches.
class TunedCircuit : public Scatterer
{
  public:
    /**
     * \param circuit the hardware
     * \param settings the components' values for Φ, or for Φ₊ and Φ₋
     * \param frequency in Hz; 0 stands for the carrier
     */
    TunedCircuit(std::shared_ptr<const Circuit> circuit,
                 std::vector<RVector> settings,
                 double frequency = 0);

    /// \return the configuration of \p circuit with \p settings, as the constructor takes them
    static ScatteringMatrix Make(const std::shared_ptr<const Circuit>& circuit,
                                 std::vector<RVector> settings);

    /// \return for the circuit of a transmitting surface, whose ports are those of ToPorts(), the
    ///         block of this configuration that \p passage goes through, with a row for each
    ///         element
    ScatteringMatrix GetBlock(Passage passage) const;

    /// \return the hardware
    const Circuit& GetCircuit() const
    {
        return *m_circuit;
    }

    /// \return the components' values in each setting
    const std::vector<RVector>& GetSettings() const
    {
        return m_settings;
    }

    /// \return the same settings at \p frequency, in Hz
    TunedCircuit At(double frequency) const;

    /// \return Φ·\p x, or (Φ₊ − Φ₋)/2·\p x
    CMatrix Scatter(const CMatrix& x) const override;
    CMatrix ScatterBack(const CMatrix& x) const override;
    /// \return (Φ₊ + Φ₋)/2·\p x; empty for a setting that is held
    CMatrix ScatterUncoded(const CMatrix& x) const;

  private:
    /// \return Scatter() of \p x on all ports
    CMatrix ScatterPorts(const CMatrix& x) const;
    /// \return ScatterUncoded() of \p x on all ports
    CMatrix ScatterPortsUncoded(const CMatrix& x) const;

    std::optional<Passage> m_passage; ///< The block that it stands for; empty for all ports.
    std::shared_ptr<const Circuit> m_circuit; ///< The hardware.
    std::vector<RVector> m_settings;          ///< The components' values.
    RMatrix m_chain; ///< The factors of both settings, if the circuit is a chain; else empty.
    std::vector<Network> m_networks; ///< Otherwise, one for each setting.
};

/// @}

} // namespace ns3::bdris

#endif // BD_RIS_NETWORK_H
