// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RADIO_FLAGS_H
#define BD_RIS_RADIO_FLAGS_H

#include "ns3/bd-ris-flags.h"

#include <cstdint>
#include <string>

namespace ns3::bdris
{

/**
 * \ingroup bd-ris
 * \param attribute one of the module's attributes without its namespace, such as `Surface::Rows`
 * \return its present default, as text
 * \throws Error if there is no such attribute
 */
std::string GetAttributeDefault(const std::string& attribute);

/**
 * \ingroup bd-ris
 * The flags that are short names for the module's attributes, such as `--frequency` and
 * `--elements`. Where a flag is left alone, the attribute's default holds.
 */
class RadioFlags
{
  public:
    /// Adds the flags to \p flags, which must outlive this object.
    explicit RadioFlags(Flags& flags);

    RadioFlags(const RadioFlags&) = delete;
    RadioFlags& operator=(const RadioFlags&) = delete;

    /**
     * Sets the attributes' defaults from the flags. Call it after Flags::Parse(), and before a
     * LocalizationHelper is made.
     * \throws Error if the flags contradict each other
     */
    void Apply() const;

    /// \return whether the method is the genie, which needs LocalizationHelper::EnableGenie()
    bool HasGenie() const;

  private:
    const Flags& m_flags;               ///< The command line.
    double m_period = 0.025;            ///< The time between a target's bursts, in s.
    double m_frequency = 28e9;          ///< The carrier frequency, in Hz.
    double m_txPower = 20;              ///< The pilots' power, in dBm.
    double m_noise = -120;              ///< The noise on each sample, in dBm.
    uint32_t m_pilots = 256;            ///< The number of pilots in a burst.
    uint32_t m_antennas = 8;            ///< The number of antennas at the base station.
    uint32_t m_elements = 64;           ///< The number of elements in each surface.
    uint32_t m_rows = 1;                ///< The number of rows that they stand in.
    uint32_t m_groupSize = 0;           ///< The number that are connected together.
    bool m_reciprocal = false;          ///< Whether scattering matrices are symmetric.
    std::string m_method = "pair";      ///< The designer's name, or "genie".
    std::string m_bsLink = "spherical"; ///< The model of the channel to the base station.
    double m_ricianK = 10;              ///< That channel's Rician factor.
    double m_height = 0;                ///< The targets' assumed height, in m.
};

} // namespace ns3::bdris

#endif // BD_RIS_RADIO_FLAGS_H
