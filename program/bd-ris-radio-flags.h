// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_RADIO_FLAGS_H
#define BD_RIS_RADIO_FLAGS_H

#include "ns3/bd-ris-flags.h"

#include <cstdint>
#include <map>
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
    /// Adds the flags to \p flags, which must outlive this object. They show the attributes'
    /// present defaults, so a program sets any defaults of its own first.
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
    const Flags& m_flags;                       ///< The command line.
    std::map<std::string, std::string> m_base;  ///< The attributes' defaults before it was parsed.
    std::map<std::string, double> m_numbers;    ///< The flags that hold numbers, by name.
    std::map<std::string, uint32_t> m_counts;   ///< The flags that hold whole numbers.
    std::map<std::string, std::string> m_words; ///< The flags that hold text.
    bool m_reciprocal = false;                  ///< Whether scattering matrices are symmetric.
    bool m_transmitting = false;                ///< Whether surfaces serve targets behind them too.
};

} // namespace ns3::bdris

#endif // BD_RIS_RADIO_FLAGS_H
