// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SETTING_STACK_H
#define BD_RIS_SETTING_STACK_H

#include "ns3/bd-ris-flags.h"

#include <map>
#include <optional>
#include <string>

namespace ns3::bdris::detail
{

/// Values as text, by their names.
using SettingMap = std::map<std::string, std::string>;

/// What one source says about the radios: a scene's top level, one of its sites, or the command
/// line.
struct SettingLayer
{
    SettingMap attributes; ///< By their full names.
    SettingMap flags;      ///< The radio flags; each wins over the attribute that it stands for.

    /// \return what the command line says
    static SettingLayer Of(const Flags& commandLine);
};

/// \return whether \p name is one of the flags of RadioFlags
bool IsRadioFlag(const std::string& name);

/// \return the present default of each of the module's attributes, by its full name
SettingMap GetDefaults();

/// Works out which value each attribute gets when several sources set it, by flag or by name.
class SettingStack
{
  public:
    /// \param base the attributes' defaults, which hold where no layer says anything
    explicit SettingStack(SettingMap base);

    /// Lets \p layer win over those before it. \throws Error if it gives the noise in two ways
    void Add(const SettingLayer& layer);

    /// \return the attributes that the layers have set, by their full names
    const SettingMap& GetChanges() const;

    /// \return one layer that makes the same changes, by flags where it can
    SettingLayer Flatten() const;

    /// \return the value of the module's \p attribute, such as `Surface::Rows`; empty if there is
    /// none
    std::string Get(const std::string& attribute) const;

    /// \return the word of the \p flag that chooses a part, such as `free-space` for `propagation`
    std::string GetWord(const std::string& flag) const;

    /// \throws Error if the array of \p type, Surface or BaseStationPhy, cannot have its shape
    void CheckArray(const std::string& type) const;

    /// Makes the changes the attributes' defaults, and warns of flags that have no effect.
    /// \throws Error if a file of paths is needed and not named
    void SetDefaults(const Flags& commandLine) const;

  private:
    /// Gives the module's \p attribute the \p value.
    void Set(const std::string& attribute, const std::string& value);
    /// \return the module's \p attribute as a number
    double GetNumber(const std::string& attribute) const;
    /// Lets the noise power or the noise figure in \p layer replace the other one.
    void AddNoise(const SettingLayer& layer);
    /// Chooses the kinds of the parts that \p layer has flags for.
    void AddParts(const SettingLayer& layer);

    SettingMap m_base;    ///< The defaults.
    SettingMap m_changes; ///< What the layers have set.
    /// For each type of array, the number of elements if a flag has fixed that. Columns follows.
    std::map<std::string, uint32_t> m_totals;
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_SETTING_STACK_H
