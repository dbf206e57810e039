// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CIRCUIT_RESPONSE_H
#define BD_RIS_CIRCUIT_RESPONSE_H

#include "ns3/bd-ris-network.h"
#include "ns3/bd-ris-surface-response.h"

#include <map>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * A surface response that comes from a Circuit: an admittance network with a topology within each
 * of the Surface's groups, components with loss, a range and the Surface's Bits, and elements that
 * may be coupled. Of each ideal configuration it keeps the beam that leaves along the wave that
 * matters most, by TuneBeam(). The controller knows the circuit's response, and estimates with it.
 * On a transmitting surface the circuit has a port for each side of each element.
 */
class CircuitResponse : public SurfaceResponse
{
  public:
    /// \return the type's identifier
    static TypeId GetTypeId();

    bool IsCircuit() const override;
    ScatteringMatrix Tune(ScatteringMatrix phi, const Tuning& tuning) const override;
    CMatrix Reflect(const ScatteringMatrix& phi,
                    const CMatrix& incoming,
                    double frequency) const override;
    CMatrix ReflectUncoded(const ScatteringMatrix& phi,
                           const CMatrix& incoming,
                           double frequency) const override;
    std::vector<Shortcut> ListShortcuts(const Tuning& tuning) const override;
    std::optional<ScatteringMatrix> GetBlock(const ScatteringMatrix& phi,
                                             Passage tuned,
                                             Passage asked) const override;
    bool IsCoupled(const Tuning& tuning) const override;
    CMatrix Whiten(const CMatrix& waves, const Tuning& tuning) const override;
    uint64_t CountComponents(Eigen::Index elements, Architecture architecture) const override;

  protected:
    /// \return the impedances in Ω of the elements of \p array; empty if they are matched and
    ///         uncoupled. Unless this is overridden, the attribute Coupling decides.
    virtual CMatrix GetImpedances(const ArrayGeometry& array) const;

  private:
    /// Builds the circuits for \p tuning, unless they are built.
    void Build(const Tuning& tuning) const;
    /// \return the circuit that the design takes the hardware for under \p tuning, once it is built
    const Circuit& GetBelieved(const Tuning& tuning) const;

    /// Sets the attribute that is kept in \p Member to \p value, and drops the circuits.
    template <auto Member, typename Value>
    void Set(Value value);
    /// \return the attribute that is kept in \p Member
    template <auto Member, typename Value>
    Value Get() const;

    std::string m_topology;      ///< Attribute Topology.
    double m_qualityFactor = 0;  ///< Attribute QualityFactor.
    double m_maxSusceptance = 0; ///< Attribute MaxSusceptance.
    std::string m_varactor;      ///< Attribute Varactor.
    double m_impedance = 0;      ///< Attribute Impedance.
    std::string m_coupling;      ///< Attribute Coupling.
    bool m_structural = false;   ///< Attribute StructuralReflection.
    std::string m_ignored;       ///< Attribute Ignore.

    mutable ArrayGeometry m_array;                    ///< The elements that the circuits are for.
    mutable std::shared_ptr<const Circuit> m_circuit; ///< The hardware; null until it is needed.
    /// What the design takes it for, by the two members of a Shortcut.
    mutable std::map<std::pair<bool, bool>, Circuit> m_believed;
};

} // namespace ns3::bdris

#endif // BD_RIS_CIRCUIT_RESPONSE_H
