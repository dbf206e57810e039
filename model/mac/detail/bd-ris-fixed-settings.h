// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_FIXED_SETTINGS_H
#define BD_RIS_FIXED_SETTINGS_H

#include "ns3/bd-ris-error.h"

#include <vector>

namespace ns3::bdris::detail
{

/// Notices when a setting changes after something has been built on it. Its user goes through the
/// same list of settings again and again. The first pass records them, and the others compare.
class FixedSettings
{
  public:
    /// Begins a pass.
    void Rewind()
    {
        m_next = 0;
    }

    /// Takes the next setting's \p value. \throws Error with its \p name, if it has changed
    template <typename Value>
    void Hold(const char* name, Value value)
    {
        if (m_next == m_values.size())
        {
            m_values.push_back(static_cast<double>(value));
        }
        if (m_values[m_next++] != static_cast<double>(value))
        {
            throw Error(name,
                        " has changed since the controller was prepared: set it before recording "
                        "or running");
        }
    }

  private:
    std::vector<double> m_values; ///< Those of the first pass.
    std::size_t m_next = 0;       ///< The place of the next setting in the list.
};

} // namespace ns3::bdris::detail

#endif // BD_RIS_FIXED_SETTINGS_H
