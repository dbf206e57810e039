// SPDX-License-Identifier: GPL-2.0-or-later

// The names that published traces give to their columns. A name is left out where its meaning or
// unit differs between data sets: NGSIM's Local_X is in feet, and a `step` is not a time.

#include "bd-ris-trace-header.h"

#include "bd-ris-text.h"

#include <algorithm>

namespace ns3::bdris::detail
{

namespace
{

constexpr std::string_view TIMES = "t timestamp timesteptime simtime simulationtime seconds stamp";
constexpr std::string_view FRAMES = "frameid frameno framenum framenumber frameidx frameindex";
/// What is tracked. A column of ids is named for it, with or without "id".
constexpr std::string_view TRACKED =
    "track traj trajectory target agent node object obj vehicle veh "
    "car person pedestrian ped user ue tag";
/// The names of coordinates, with @ for the axis.
constexpr std::string_view COORDINATES = "pos@ @pos position@ @position t@ @c @center @centre "
                                         "center@ centre@ @est @coord @coordinate";

/// Looks columns up by name, and notes in a header where the answer is ambiguous.
class ColumnFinder
{
  public:
    explicit ColumnFinder(TraceHeader& header)
        : m_header(header)
    {
        for (const std::string_view cell : header.layout.header)
        {
            m_names.push_back(Heading(cell).name);
        }
    }

    /// \return the column of \p field, under the first of \p lists of names that has a match
    size_t Find(std::string_view field, std::initializer_list<std::string_view> lists)
    {
        for (const std::string_view list : lists)
        {
            const auto names = Split(list, ' ');
            const auto next = [&](auto from) {
                return std::find_first_of(from, m_names.end(), names.begin(), names.end());
            };
            const auto first = next(m_names.begin());
            if (first == m_names.end())
            {
                continue;
            }
            if (const auto second = next(first + 1); second != m_names.end())
            {
                NoteRivals(field, first - m_names.begin(), second - m_names.begin());
            }
            return first - m_names.begin();
        }
        return NO_COLUMN;
    }

    /// \return whether x and y both have a column whose name follows \p pattern
    bool HasAxes(std::string_view pattern) const
    {
        const auto has = [&](char axis) {
            return std::count(m_names.begin(), m_names.end(), Spell(pattern, axis)) > 0;
        };
        return has('x') && has('y');
    }

    /// \return the columns whose names follow \p pattern; a plain z goes with any
    std::array<AxisColumn, 3> FindAxes(std::string_view pattern)
    {
        return {{{Find("x", {Spell(pattern, 'x')})},
                 {Find("y", {Spell(pattern, 'y')})},
                 {Find("z", {Spell(pattern, 'z'), "z"})}}};
    }

    void NoteRivals(std::string_view field, size_t first, size_t second)
    {
        const Cells& cells = m_header.layout.header;
        m_header.fault = m_names[first] == m_names[second]
                             ? "two columns are named " + m_names[first]
                             : Error("both ",
                                     Quote(cells[first]),
                                     " and ",
                                     Quote(cells[second]),
                                     " could be the ",
                                     field)
                                   .what();
    }

  private:
    static std::string Spell(std::string_view pattern, char axis)
    {
        std::string name(pattern);
        std::replace(name.begin(), name.end(), '@', axis);
        return name;
    }

    TraceHeader& m_header;
    std::vector<std::string> m_names;
};

/// Finds columns such as vehicle_x and person_x. \return whether there are any
bool
MatchSumoColumns(ColumnFinder& finder, TableLayout& layout)
{
    for (size_t k = 0; k < SUMO_KINDS.size(); ++k)
    {
        const std::string kind(SUMO_KINDS[k]);
        if (finder.HasAxes(kind + "@"))
        {
            layout.kinds[k] = {finder.Find("id", {kind + "id", "id"}), finder.FindAxes(kind + "@")};
            layout.fromSumo = true;
        }
    }
    return layout.fromSumo;
}

} // namespace

TraceHeader
MatchColumns(Cells cells, char delimiter)
{
    TraceHeader header;
    TableLayout& layout = header.layout;
    layout.delimiter = delimiter;
    layout.width = cells.size();
    layout.header = std::move(cells);
    ColumnFinder finder(header);
    header.frame = finder.Find("frame", {"frame", FRAMES, "timestep step"});
    header.fault.clear(); // Frames matter only where there are no times.
    layout.time = finder.Find("time", {"time", TIMES});
    if (layout.time == NO_COLUMN)
    {
        finder.Find("frame", {"frame", FRAMES});
    }
    const bool plain = finder.HasAxes("@");
    if (!plain && MatchSumoColumns(finder, layout))
    {
        return header;
    }
    std::string trackedIds;
    for (const std::string_view word : Split(TRACKED, ' '))
    {
        trackedIds.append(trackedIds.empty() ? "" : " ").append(word).append("id");
    }
    TargetColumns& columns = layout.kinds[0];
    columns = {finder.Find("id", {"id", trackedIds, TRACKED}), finder.FindAxes("@")};
    size_t chosen = NO_COLUMN;
    for (const std::string_view pattern : Split(COORDINATES, ' '))
    {
        if (!plain && finder.HasAxes(pattern))
        {
            columns.axes = finder.FindAxes(pattern);
            if (chosen != NO_COLUMN)
            {
                finder.NoteRivals("x", chosen, columns.axes[0].index);
            }
            chosen = columns.axes[0].index;
        }
    }
    return header;
}

Heading::Heading(std::string_view cell)
    : name(Lower(cell))
{
    const bool bracket = EndsWith(name, ")") || EndsWith(name, "]");
    if (const size_t mark = name.find_last_of(bracket ? "([" : "_/ "); mark != std::string::npos)
    {
        const auto rest = std::string_view(name).substr(mark + 1);
        const auto suffix = Trim(rest.substr(0, rest.size() - (bracket ? 1 : 0)));
        if (bracket || IsOneOf(suffix, "s sec seconds ms us ns min h m mm cm km ft px"))
        {
            unit = suffix;
            name.resize(mark);
        }
    }
    const auto between = [](char c) { return c == '_' || c == '-' || c == '.' || IsSpace(c); };
    name.erase(std::remove_if(name.begin(), name.end(), between), name.end());
}

int
TraceHeader::CountFields() const
{
    const TargetColumns& columns = layout.kinds[0];
    const size_t found[] = {std::min(layout.time, frame),
                            columns.id,
                            columns.axes[0].index,
                            columns.axes[1].index};
    if (layout.fromSumo)
    {
        return found[0] == NO_COLUMN ? 3 : 4;
    }
    return 4 - static_cast<int>(std::count(std::begin(found), std::end(found), NO_COLUMN));
}

const char*
TraceHeader::FindMissing() const
{
    const auto lacks = [this](size_t axis) {
        return !layout.fromSumo && layout.kinds[0].axes[axis].index == NO_COLUMN;
    };
    return std::min(layout.time, frame) == NO_COLUMN ? "time"
           : lacks(0)                                ? "x"
           : lacks(1)                                ? "y"
                                                     : nullptr;
}

TraceHeader
ReadAsHeader(std::string_view line)
{
    TraceHeader best;
    for (const char delimiter : DELIMITERS)
    {
        Cells cells = SplitHeader(line, delimiter);
        if (cells.size() < 2)
        {
            continue;
        }
        TraceHeader header = MatchColumns(std::move(cells), delimiter);
        if (header.CountFields() > best.CountFields())
        {
            best = std::move(header);
        }
    }
    return best;
}

} // namespace ns3::bdris::detail
