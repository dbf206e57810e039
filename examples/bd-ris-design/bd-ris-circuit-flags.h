// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_CIRCUIT_FLAGS_H
#define BD_RIS_CIRCUIT_FLAGS_H

#include "ns3/bd-ris-designer.h"
#include "ns3/bd-ris-flags.h"
#include "ns3/bd-ris-network.h"

namespace ns3::bdris
{

/// \return the network of \p phi, which DesignCircuit() made
Network GetNetwork(const ScatteringMatrix& phi);

/// The flags of bd-ris-design that describe a circuit, and the files that it is written to.
class CircuitFlags
{
  public:
    /// Adds them to \p flags.
    void Add(Flags& flags);
    /// Notes which of \p flags were given. \throws Error if one would have no effect
    void Check(const Flags& flags);

    /// \return whether the flags describe any hardware other than an ideal surface
    bool HasHardware() const
    {
        return m_hardware;
    }

    /// \return whether the design is to be a circuit's
    bool IsWanted() const;
    /// \return the files that are read or written for so many \p configurations
    std::vector<std::string> ListFiles(uint32_t configurations) const;
    /// \return the circuit's design for \p problem, starting from that of \p method
    Design Solve(const Designer& method, const DesignProblem& problem) const;
    /// Writes the components and the Touchstone files of \p configurations, if they are asked for.
    void Write(const Configurations& configurations) const;

  private:
    /// \return the name of the Touchstone file for configuration \p number of \p count
    std::string NameTouchstone(std::size_t number, std::size_t count) const;

    CircuitSettings m_settings;
    std::string m_varactor;
    std::string m_coupling = "none";
    std::string m_ignored = "none";
    std::string m_components;
    std::string m_touchstone;
    bool m_hardware = false;
};

} // namespace ns3::bdris

#endif // BD_RIS_CIRCUIT_FLAGS_H
