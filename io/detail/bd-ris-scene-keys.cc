// SPDX-License-Identifier: GPL-2.0-or-later

#include "bd-ris-scene-keys.h"

#include "bd-ris-text.h"

#include <algorithm>
#include <numeric>

namespace ns3::bdris::detail
{

namespace
{

/// \return how many characters must be added, removed or replaced to turn \p a into \p b
size_t
EditDistance(const std::string& a, const std::string& b)
{
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char c : a)
    {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); ++j)
        {
            const size_t replaced = diagonal + (c == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

const std::vector<std::string>&
GetSceneKeys()
{
    // test_scenes.py compares this list with what the programs' help prints.
    static const std::vector<std::string> keys = [] {
        const auto words = Split(
            "RngRun RngSeed angle antennas area bandwidth bits bsLink buildings cells channel "
            "clockError columns components configurations control coupling db duration element "
            "elements figure frameRate frequency groupSize height ignore impedance maxGap "
            "maxIterations maxSusceptance method mountHeight noise noiseFigure offset output "
            "part paths period pilots place plot propagation qualityFactor rebase reciprocal "
            "record ricianK rows scale sharing slice station step street structural sumShare "
            "surfaces susceptance targets topology touchstone trace tracker transmitting "
            "transpose trials tries txPower varactor variable versus wallStep walls weights",
            ' ');
        return std::vector<std::string>(words.begin(), words.end());
    }();
    return keys;
}

bool
NamesInput(std::string_view name)
{
    return name == "trace" || name == "paths" ||
           (StartsWith(name, MODULE_PREFIX) && EndsWith(name, "::File"));
}

bool
NamesFile(std::string_view name)
{
    return NamesInput(name) || name == "channel" || name == "db" || name == "output" ||
           name == "susceptance" || name == "components" || name == "touchstone";
}

std::string
Suggest(std::string_view typed, const std::vector<std::string>& names)
{
    std::string advice;
    size_t least = typed.size() > 4 ? 3 : 2; // Two slips in a long word, and one in a short one.
    for (const std::string& name : names)
    {
        if (const size_t distance = EditDistance(Lower(typed), Lower(name)); distance < least)
        {
            least = distance;
            advice = "; did you mean " + Quote(name) + "?";
        }
    }
    return advice;
}

} // namespace ns3::bdris::detail
