// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/bd-ris-touchstone.h"

#include "../model/math/detail/bd-ris-linear-algebra.h"
#include "detail/bd-ris-file.h"
#include "detail/bd-ris-text.h"

#include "ns3/bd-ris-matrix-file.h"
#include "ns3/bd-ris-network.h"

#include <filesystem>
#include <map>
#include <utility>

namespace ns3::bdris
{

namespace
{

using Eigen::Index;

/// What a file says, with the standard's defaults.
struct Touchstone
{
    double unit = 1e9;
    std::string parameter = "s";
    std::string format = "ma";
    double impedance = 50;
    std::vector<double> numbers;

    void ReadOptions(std::istream& words, const detail::Place& place)
    {
        const std::map<std::string, double> units{{"hz", 1},
                                                  {"khz", 1e3},
                                                  {"mhz", 1e6},
                                                  {"ghz", 1e9}};
        for (std::string word; words >> word;)
        {
            if (units.count(word) > 0)
            {
                unit = units.at(word);
            }
            else if (detail::IsOneOf(word, "s z"))
            {
                parameter = word;
            }
            else if (detail::IsOneOf(word, "ri ma db"))
            {
                format = word;
            }
            else if (word == "r" && words >> word && detail::ParseNumber(word).value_or(0) > 0)
            {
                impedance = *detail::ParseNumber(word);
            }
            else
            {
                throw Error(
                    place,
                    "the option ",
                    detail::Quote(word),
                    " is not a unit of frequency, S, Z, RI, MA, DB, or R with a resistance");
            }
        }
    }

    /// \return the parameters of so many \p ports that follow the frequency at \p start
    CMatrix GetMatrix(std::size_t start, Index ports) const
    {
        CMatrix matrix(ports, ports);
        for (Index i = 0; i < matrix.size(); ++i)
        {
            const double a = numbers[start + 1 + 2 * i];
            const double b = numbers[start + 2 + 2 * i];
            // Only a two-port is listed by columns.
            (ports == 2 ? matrix(i) : matrix(i / ports, i % ports)) =
                format == "ri"
                    ? Complex(a, b)
                    : (format == "db" ? std::pow(10.0, a / 20) : a) * std::polar(1.0, b * PI / 180);
        }
        return matrix;
    }
};

Touchstone
Parse(const std::string& path)
{
    const std::string text = detail::DecodeText(detail::ReadBytes(path), path);
    Touchstone file;
    bool hasOptions = false;
    for (detail::Lines lines(text, path); lines.Next();)
    {
        const std::string line =
            detail::Lower(detail::Trim(lines.Get().substr(0, lines.Get().find('!'))));
        if (detail::StartsWith(line, "["))
        {
            throw Error(lines.GetPlace(), "this is Touchstone version 2; export version 1");
        }
        std::istringstream words(line);
        if (detail::StartsWith(line, "#"))
        {
            // The standard has every option line after the first ignored.
            if (!std::exchange(hasOptions, true))
            {
                file.ReadOptions(words.ignore(), lines.GetPlace());
            }
            continue;
        }
        for (std::string word; words >> word;)
        {
            const std::optional<double> number = detail::ParseNumber(word);
            if (!number)
            {
                throw Error(lines.GetPlace(), detail::Quote(word), " is not a number");
            }
            file.numbers.push_back(*number);
        }
    }
    return file;
}

CMatrix
Interpolate(const Touchstone& file, const std::string& path, Index ports, double frequency)
{
    const auto stride = static_cast<std::size_t>(1 + 2 * ports * ports);
    if (file.numbers.empty() || file.numbers.size() % stride != 0)
    {
        throw Error(path,
                    ": ",
                    ports,
                    " ports need ",
                    stride,
                    " numbers for each frequency, and there are ",
                    file.numbers.size());
    }
    for (std::size_t start = 0; start < file.numbers.size(); start += stride)
    {
        const double above = file.numbers[start] * file.unit;
        if (std::abs(above - frequency) <= 1e-9 * frequency)
        {
            return file.GetMatrix(start, ports);
        }
        const double below = start > 0 ? file.numbers[start - stride] * file.unit : above;
        if (below < frequency && frequency < above)
        {
            const double share = (frequency - below) / (above - below);
            return share * file.GetMatrix(start, ports) +
                   (1 - share) * file.GetMatrix(start - stride, ports);
        }
    }
    throw Error(path,
                " covers ",
                file.numbers[0] * file.unit,
                " to ",
                file.numbers[file.numbers.size() - stride] * file.unit,
                " Hz, and the frequency is ",
                frequency);
}

} // namespace

Index
CountTouchstonePorts(const std::string& path)
{
    const std::string end = detail::Lower(std::filesystem::path(path).extension().string());
    const bool fits = end.size() > 3 && end.size() < 10 && detail::StartsWith(end, ".s") &&
                      end.back() == 'p' && detail::IsDigits(end.substr(2, end.size() - 3));
    return fits ? std::stol(end.substr(2)) : 0;
}

CMatrix
ReadImpedances(const std::string& path, double frequency)
{
    const Index ports = CountTouchstonePorts(path);
    if (ports == 0)
    {
        return ReadMatrix(path);
    }
    RequireCouplable(ports);
    const Touchstone file = Parse(path);
    const CMatrix matrix = Interpolate(file, path, ports, frequency);
    if (!matrix.allFinite())
    {
        throw Error(path, ": a parameter is too large");
    }
    if (file.parameter == "z")
    {
        return file.impedance * matrix;
    }
    // Z = Z₀(2(I − S)⁻¹ − I).
    const CMatrix one = CMatrix::Identity(ports, ports);
    detail::Svd svd = detail::Decompose(one - matrix);
    if (!(svd.values[ports - 1] > 1e-9))
    {
        throw Error(path, ": a port is open, so it has no impedance");
    }
    for (Index i = 0; i < ports; ++i)
    {
        svd.right.col(i) *= 2 / svd.values[i];
    }
    return file.impedance * (detail::Product(svd.right, svd.left.adjoint()) - one);
}

void
WriteTouchstone(const std::string& path,
                const CMatrix& scattering,
                double frequency,
                double impedance)
{
    const Index ports = scattering.rows();
    if (ports == 0 || scattering.cols() != ports || CountTouchstonePorts(path) != ports)
    {
        throw Error(path,
                    ": a Touchstone file holds a square matrix, and its name ends in .s",
                    ports,
                    "p for ",
                    ports,
                    " ports");
    }
    using detail::FormatNumber;
    std::string text = "# Hz S RI R " + FormatNumber(impedance) + "\n" + FormatNumber(frequency);
    for (Index i = 0; i < scattering.size(); ++i)
    {
        const Complex entry = ports == 2 ? scattering(i) : scattering(i / ports, i % ports);
        // Each row starts a line, and a line has at most four entries.
        text += ports > 2 && i > 0 && i % ports % 4 == 0 ? "\n " : " ";
        text += FormatNumber(entry.real()) + " " + FormatNumber(entry.imag());
    }
    text += "\n";
    detail::ReplaceFile(path,
                        [&](std::FILE* file) { std::fwrite(text.data(), 1, text.size(), file); });
}

} // namespace ns3::bdris
