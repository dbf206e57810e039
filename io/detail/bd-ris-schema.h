// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef BD_RIS_SCHEMA_H
#define BD_RIS_SCHEMA_H

#include <array>
#include <cstdint>

namespace ns3::bdris::detail
{

constexpr int64_t APPLICATION_ID = 0x42445253; ///< "BDRS"; marks a database as ours.
constexpr int64_t FORMAT_VERSION = 2; ///< Any change to the tables or views needs a new one.

/// The settings that have a column in `runs`.
inline constexpr std::array FLAG_COLUMNS{"trace",
                                         "targets",
                                         "duration",
                                         "period",
                                         "frequency",
                                         "txPower",
                                         "noise",
                                         "pilots",
                                         "antennas",
                                         "elements",
                                         "groupSize",
                                         "reciprocal",
                                         "method",
                                         "bsLink",
                                         "ricianK"};

/**
 * The tables of format 1; the comments inside stay in the file, for whoever opens it. A new file
 * gets these, then ADDED_IN_2, then VIEWS, so that it cannot differ from an upgraded one.
 *
 * SQLite's time goes with the number of values and rows that it writes. Keeping two surfaces in
 * the burst's own row halves it for the usual scene, and the views hide that. Rows are clustered by
 * run and time, so that queries and joins need no index.
 */
constexpr const char* TABLES_OF_1 = R"sql(
CREATE TABLE runs(
  run_id INTEGER PRIMARY KEY AUTOINCREMENT,
  program TEXT NOT NULL,
  status TEXT NOT NULL,      -- 'complete', 'interrupted', or 'unfinished' (running, killed, failed)
  finished INTEGER NOT NULL, -- 1 if complete, else 0
  started_at TEXT NOT NULL,  -- UTC
  saved_at TEXT NOT NULL,    -- UTC, of the last commit
  bursts INTEGER NOT NULL,   -- its rows in position_estimates
  seed INTEGER NOT NULL,     -- RngSeed
  run_number NOT NULL,       -- RngRun; text from 2^63 on
  version TEXT NOT NULL,
  ns3_version TEXT NOT NULL,
  sqlite_version TEXT NOT NULL,
  job TEXT UNIQUE,           -- the command of the campaign's job that made it, if one did
  settings TEXT NOT NULL,    -- JSON: every flag and attribute, as text
  -- The usual flags again, in the flags' units.
  trace TEXT, targets INTEGER, duration REAL, period REAL, frequency REAL, txPower REAL,
  noise REAL, pilots INTEGER, antennas INTEGER, elements INTEGER, groupSize INTEGER,
  reciprocal INTEGER, method TEXT, bsLink TEXT, ricianK REAL
);

CREATE TABLE sites(
  run_id INTEGER NOT NULL,
  kind TEXT NOT NULL,      -- 'surface' or 'base-station'
  number INTEGER NOT NULL, -- among those of its kind, from 0
  x_m REAL, y_m REAL, z_m REAL, azimuth_rad REAL
);

CREATE TABLE stored_bursts(
  -- Read it through position_estimates and angle_estimates.
  run_id INTEGER, time_s REAL, burst INTEGER, target,
  true_x_m REAL, true_y_m REAL, true_z_m REAL, x_m REAL, y_m REAL, z_m REAL,
  error_m REAL, peb_m REAL, peb_limit_m REAL,
  crb_x_m2 REAL, crb_y_m2 REAL, crb_z_m2 REAL, crb_xy_m2 REAL,
  reconfigurations INTEGER, control_bits INTEGER, airtime_s REAL,
  -- Surfaces 0 and 1; NULL for one that does not exist or is in stored_angles.
  mode_0 INTEGER, visible_0 INTEGER, true_angle_0 REAL, angle_0 REAL, crb_0 REAL, snr_0 REAL,
  mode_1 INTEGER, visible_1 INTEGER, true_angle_1 REAL, angle_1 REAL, crb_1 REAL, snr_1 REAL,
  PRIMARY KEY(run_id, time_s, burst)
) WITHOUT ROWID;

CREATE TABLE stored_angles(
  -- Further surfaces, and those with an elevation or a range. Read it through angle_estimates.
  run_id INTEGER, time_s REAL, burst INTEGER, surface INTEGER, target,
  mode INTEGER, visible INTEGER, true_angle_rad REAL, angle_rad REAL, crb_rad2 REAL, snr_db REAL,
  true_elevation_rad REAL, elevation_rad REAL, elevation_crb_rad2 REAL,
  true_range_m REAL, range_m REAL, range_crb_m2 REAL,
  PRIMARY KEY(run_id, time_s, burst, surface)
) WITHOUT ROWID;

CREATE TABLE stored_surfaces(
  -- The numbers of each run's surfaces.
  run_id INTEGER, surface INTEGER,
  PRIMARY KEY(run_id, surface)
) WITHOUT ROWID;
)sql";

/// What format 2 adds to the tables. It rewrites no row, so it is quick on a file of any size.
constexpr const char* ADDED_IN_2 = R"sql(
ALTER TABLE sites ADD elevation_rad REAL;

ALTER TABLE stored_bursts ADD station INTEGER DEFAULT 0;
ALTER TABLE stored_bursts ADD sigma_m REAL;
ALTER TABLE stored_bursts ADD track_x_m REAL;
ALTER TABLE stored_bursts ADD track_y_m REAL;
ALTER TABLE stored_bursts ADD track_z_m REAL;
ALTER TABLE stored_bursts ADD track_error_m REAL;
ALTER TABLE stored_bursts ADD track_sigma_m REAL;
ALTER TABLE stored_bursts ADD bias_m REAL;
ALTER TABLE stored_bursts ADD bias_x_m REAL;
ALTER TABLE stored_bursts ADD bias_y_m REAL;
ALTER TABLE stored_bursts ADD bias_z_m REAL;
ALTER TABLE stored_bursts ADD cause INTEGER;
ALTER TABLE stored_bursts ADD shortfall_db REAL;
ALTER TABLE stored_bursts ADD interference_db REAL;
ALTER TABLE stored_bursts ADD compact_bits INTEGER;
ALTER TABLE stored_bursts ADD target_energy_j REAL;
ALTER TABLE stored_bursts ADD surface_energy_j REAL;
ALTER TABLE stored_bursts ADD bias_0 REAL;
ALTER TABLE stored_bursts ADD dropped_0 INTEGER DEFAULT 0;
ALTER TABLE stored_bursts ADD bias_1 REAL;
ALTER TABLE stored_bursts ADD dropped_1 INTEGER DEFAULT 0;

ALTER TABLE stored_angles ADD bias_rad REAL;
ALTER TABLE stored_angles ADD dropped INTEGER DEFAULT 0;
ALTER TABLE stored_angles ADD elevation_bias_rad REAL;
ALTER TABLE stored_angles ADD range_bias_m REAL;
ALTER TABLE stored_angles ADD true_delay_s REAL;
ALTER TABLE stored_angles ADD delay_s REAL;
ALTER TABLE stored_angles ADD delay_crb_s2 REAL;
ALTER TABLE stored_angles ADD clock_offset_s REAL;

CREATE TABLE stored_paths(
  -- The strongest paths in a sample of the bursts. Read it through strongest_paths.
  run_id INTEGER, time_s REAL, burst INTEGER, path INTEGER,
  surface INTEGER, to_station INTEGER, line_of_sight INTEGER,
  gain_db REAL, delay_s REAL, azimuth_rad REAL, elevation_rad REAL, points TEXT,
  PRIMARY KEY(run_id, time_s, burst, path)
) WITHOUT ROWID;
)sql";

/**
 * The views, in place of any older ones. angle_estimates is a join and not a UNION, which SQLite
 * would scan anew for each row of a correlated subquery.
 */
constexpr const char* VIEWS = R"sql(
DROP VIEW IF EXISTS position_estimates;
DROP VIEW IF EXISTS angle_estimates;
DROP VIEW IF EXISTS settings;

CREATE VIEW position_estimates AS
  SELECT run_id, time_s, target, true_x_m, true_y_m, x_m, y_m, error_m, peb_m,
    burst, true_z_m, z_m, peb_limit_m, crb_x_m2, crb_y_m2, crb_z_m2, crb_xy_m2,
    reconfigurations, control_bits, airtime_s,
    station, sigma_m, track_x_m, track_y_m, track_z_m, track_error_m, track_sigma_m,
    bias_m, bias_x_m, bias_y_m, bias_z_m,
    CASE cause WHEN 1 THEN 'behind' WHEN 2 THEN 'hidden' WHEN 3 THEN 'weak' WHEN 4 THEN 'geometry'
      WHEN 5 THEN 'order-lost' WHEN 6 THEN 'searching' WHEN 7 THEN 'contradicted'
      WHEN 8 THEN 'silent' END AS cause,
    shortfall_db, interference_db, compact_bits, target_energy_j, surface_energy_j
  FROM stored_bursts;

CREATE VIEW angle_estimates AS
  SELECT b.run_id, b.time_s, b.target, s.surface,
    CASE WHEN a.mode IS NOT NULL THEN a.true_angle_rad
      WHEN s.surface = 0 THEN true_angle_0 ELSE true_angle_1 END AS true_angle_rad,
    CASE WHEN a.mode IS NOT NULL THEN a.angle_rad
      WHEN s.surface = 0 THEN angle_0 ELSE angle_1 END AS angle_rad,
    CASE WHEN a.mode IS NOT NULL THEN a.crb_rad2
      WHEN s.surface = 0 THEN crb_0 ELSE crb_1 END AS crb_rad2,
    CASE WHEN a.mode IS NOT NULL THEN a.snr_db
      WHEN s.surface = 0 THEN snr_0 ELSE snr_1 END AS snr_db,
    b.burst,
    CASE coalesce(a.mode, CASE s.surface WHEN 0 THEN mode_0 ELSE mode_1 END)
      WHEN 0 THEN 'sweep' WHEN 1 THEN 'confirm' WHEN 2 THEN 'track' WHEN 3 THEN 'idle'
      END AS mode,
    coalesce(a.visible, CASE s.surface WHEN 0 THEN visible_0 ELSE visible_1 END) AS visible,
    true_elevation_rad, elevation_rad, elevation_crb_rad2, true_range_m, range_m, range_crb_m2,
    CASE WHEN a.mode IS NOT NULL THEN a.bias_rad
      WHEN s.surface = 0 THEN bias_0 ELSE bias_1 END AS bias_rad,
    elevation_bias_rad, range_bias_m,
    coalesce(a.dropped, CASE s.surface WHEN 0 THEN dropped_0 ELSE dropped_1 END) AS dropped,
    true_delay_s, delay_s, delay_crb_s2, clock_offset_s
  FROM stored_bursts AS b
  JOIN stored_surfaces AS s ON s.run_id = b.run_id
  LEFT JOIN stored_angles AS a
    ON a.run_id = b.run_id AND a.time_s = b.time_s AND a.burst = b.burst AND a.surface = s.surface
  WHERE coalesce(a.mode, CASE s.surface WHEN 0 THEN mode_0 WHEN 1 THEN mode_1 END) IS NOT NULL;

CREATE VIEW strongest_paths AS
  SELECT run_id, time_s, target, burst, surface,
    CASE WHEN to_station THEN 'station' ELSE 'target' END AS link,
    line_of_sight, gain_db, delay_s, azimuth_rad, elevation_rad, nullif(points, '') AS points
  FROM stored_paths JOIN stored_bursts USING (run_id, time_s, burst);

CREATE VIEW run_energy AS
  SELECT run_id, count(error_m) AS fixes,
    sum(target_energy_j) AS target_energy_j, sum(surface_energy_j) AS surface_energy_j,
    (sum(target_energy_j) + sum(surface_energy_j)) / count(error_m) AS energy_per_fix_j
  FROM stored_bursts GROUP BY run_id;

CREATE VIEW settings AS
  SELECT runs.run_id, setting.key AS name, setting.value
  FROM runs, json_each(runs.settings) AS setting;
)sql";

} // namespace ns3::bdris::detail

#endif // BD_RIS_SCHEMA_H
