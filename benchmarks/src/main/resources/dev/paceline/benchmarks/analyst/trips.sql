-- rider_types: grouping by two keys
SELECT "Subscription Type" AS rider, count(*) AS rides, avg("Duration") AS mean_seconds,
  min("Start Date") AS first_ride, max("Duration") AS longest
FROM trips
GROUP BY "Subscription Type"
ORDER BY rider;

-- routes: grouping by two text columns
SELECT "Start Station" AS origin, "End Station" AS destination, count(*) AS rides,
  avg("Duration") AS mean_seconds
FROM trips
WHERE "Start Terminal" <> "End Terminal"
GROUP BY "Start Station", "End Station"
ORDER BY rides DESC
LIMIT 25;

-- zip_codes: grouping by text with many values, few of them common
SELECT "Zip Code" AS zip, count(*) AS rides, sum("Duration") / 3600 AS ride_hours
FROM trips
GROUP BY "Zip Code"
HAVING count(*) > 3
ORDER BY ride_hours DESC
LIMIT 150;

-- bike_days: grouping by millions of keys
SELECT rides, count(*) AS bike_days, avg(ridden) AS mean_seconds
FROM (
  SELECT count(*) AS rides, sum("Duration") AS ridden
  FROM trips
  GROUP BY "Bike #", CAST("Start Date" AS DATE)
) AS daily
GROUP BY rides
ORDER BY rides;

-- group_rides: grouping by many columns, with almost a group for each row
SELECT "Start Date" AS departure, "Start Station" AS origin, "End Station" AS destination,
  "Subscription Type" AS rider, "Zip Code" AS zip, count(*) AS riders, max("Duration") AS slowest
FROM trips
GROUP BY "Start Date", "Start Station", "End Station", "Subscription Type", "Zip Code"
ORDER BY riders DESC, slowest DESC
LIMIT 20;

-- bikes_seen: a distinct count for each group
SELECT "Start Station" AS station, count(DISTINCT "Bike #") AS bikes
FROM trips
GROUP BY "Start Station"
ORDER BY bikes DESC, station;

-- monthly_reach: several distinct counts beside plain aggregates
SELECT date_trunc('month', "Start Date") AS month_start, count(*) AS rides,
  count(DISTINCT "Bike #") AS bikes, count(DISTINCT "Zip Code") AS zips,
  count(*) FILTER (WHERE "Subscription Type" = 'Customer') AS casual_rides
FROM trips
GROUP BY 1
ORDER BY month_start;

-- median_ride: a median for each group
SELECT "Start Station" AS station, median("Duration") AS median_seconds,
  stddev_samp("Duration") AS spread
FROM trips
GROUP BY "Start Station"
ORDER BY median_seconds DESC, station;

-- slow_hours: quantiles
SELECT extract(HOUR FROM "Start Date") AS hour_of_day,
  percentile_cont(0.9) WITHIN GROUP (ORDER BY "Duration") AS p90,
  percentile_cont(0.99) WITHIN GROUP (ORDER BY "Duration") AS p99
FROM trips
WHERE "Subscription Type" = 'Subscriber'
GROUP BY 1
ORDER BY hour_of_day;

-- to_the_train: LIKE and ILIKE
SELECT "End Station" AS station, count(*) AS rides
FROM trips
WHERE ("End Station" LIKE '%Rail Station' OR "End Station" ILIKE '%ferry%')
  AND "Start Station" LIKE '% at _nd'
  AND "Zip Code" NOT LIKE '%-%'
GROUP BY "End Station"
ORDER BY rides DESC, station;

-- zip_areas: regular expressions
SELECT regexp_extract("Zip Code", '^([0-9]{2})[0-9]{3}(-[0-9]{4})?$', 1) AS zip_area,
  regexp_replace("Start Station", ' at [0-9]+[a-z]+$', '') AS street, count(*) AS rides
FROM trips
GROUP BY 1, 2
ORDER BY rides DESC
LIMIT 100;

-- weekly_peaks: date functions
SELECT date_trunc('week', "Start Date") AS week_start,
  sum(CASE WHEN extract(HOUR FROM "Start Date") BETWEEN 7 AND 9 THEN 1 ELSE 0 END) AS morning,
  sum(CASE WHEN extract(HOUR FROM "Start Date") BETWEEN 16 AND 18 THEN 1 ELSE 0 END) AS evening,
  max(extract(DAY FROM "End Date")) AS last_day
FROM trips
GROUP BY 1
ORDER BY week_start;

-- late_returns: date arithmetic
SELECT extract(QUARTER FROM "Start Date") AS quarter_number, "Subscription Type" AS rider,
  count(*) AS late,
  count(*) FILTER (WHERE CAST("End Date" AS DATE) > CAST("Start Date" AS DATE)) AS overnight
FROM trips
WHERE "End Date" > "Start Date" + INTERVAL '30' MINUTE
GROUP BY 1, 2
ORDER BY quarter_number, rider;

-- moved_by_van: lag over every row
SELECT origin, count(*) AS deliveries
FROM (
  SELECT "Start Station" AS origin, "Start Terminal" AS terminal,
    lag("End Terminal") OVER (PARTITION BY "Bike #" ORDER BY "Start Date", "Trip ID") AS left_at
  FROM trips
) AS steps
WHERE left_at <> terminal
GROUP BY origin
ORDER BY deliveries DESC, origin;

-- service_due: a running sum over every row
SELECT CAST(started AS DATE) AS due_on, count(*) AS bikes
FROM (
  SELECT "Start Date" AS started, "Duration" AS ride,
    sum("Duration") OVER (PARTITION BY "Bike #" ORDER BY "Trip ID") AS ridden
  FROM trips
) AS wear
WHERE ridden >= 36000 AND ridden - ride < 36000
GROUP BY 1
ORDER BY due_on;

-- weekly_trend: moving windows over an aggregate
SELECT ride_day, rides,
  avg(rides) OVER (ORDER BY ride_day ROWS BETWEEN 6 PRECEDING AND CURRENT ROW) AS week_mean,
  rides - lag(rides, 7) OVER (ORDER BY ride_day) AS growth,
  rank() OVER (ORDER BY rides DESC) AS place
FROM (SELECT CAST("Start Date" AS DATE) AS ride_day, count(*) AS rides FROM trips GROUP BY 1) AS d
ORDER BY ride_day;

-- town_totals: a rollup over a join
SELECT s.landmark AS town, s.name AS station, t."Subscription Type" AS rider,
  grouping(s.name) AS is_town_total, count(*) AS rides, sum(t."Duration") AS ridden
FROM trips t JOIN stations s ON s.station_id = t."Start Terminal"
GROUP BY ROLLUP (s.landmark, s.name, t."Subscription Type")
ORDER BY town NULLS LAST, station NULLS LAST, rider NULLS LAST;

-- longest_rides: the top three of each group
SELECT station, place, trip, ride
FROM (
  SELECT "Start Station" AS station, "Trip ID" AS trip, "Duration" AS ride,
    row_number() OVER (PARTITION BY "Start Station" ORDER BY "Duration" DESC, "Trip ID") AS place
  FROM trips
) AS ranked
WHERE place <= 3
ORDER BY station, place;

-- full_sort: every row sorted, and read by the client
SELECT "Duration", "Trip ID"
FROM trips
ORDER BY "Duration" DESC, "Trip ID";

-- quick_reuse: a self-join on keys and a range
SELECT a."End Station" AS station, count(*) AS handovers
FROM trips a JOIN trips b
  ON b."Bike #" = a."Bike #" AND b."Start Terminal" = a."End Terminal"
  AND b."Start Date" > a."End Date" AND b."Start Date" <= a."End Date" + INTERVAL '2' HOUR
WHERE a."Start Date" >= TIMESTAMP '2024-06-01 00:00:00'
  AND a."Start Date" < TIMESTAMP '2024-08-01 00:00:00'
GROUP BY a."End Station"
ORDER BY handovers DESC, station;

-- out_together: a self-join on ranges alone
SELECT a."Trip ID" AS trip, count(*) AS others_out
FROM trips a JOIN trips b ON a."Start Date" < b."End Date" AND b."Start Date" < a."End Date"
WHERE a."Duration" > 21600 AND b."Duration" > 21600
GROUP BY a."Trip ID"
ORDER BY others_out DESC, trip
LIMIT 20;

-- unusual_days: a CTE used twice
WITH daily AS (
  SELECT "Start Terminal" AS terminal, CAST("Start Date" AS DATE) AS ride_day, count(*) AS rides
  FROM trips
  GROUP BY 1, 2
)
SELECT d.terminal, d.ride_day, d.rides, d.rides / usual.rides AS times_usual
FROM daily d
JOIN (SELECT terminal, avg(rides) AS rides FROM daily GROUP BY terminal) AS usual
  ON usual.terminal = d.terminal
ORDER BY times_usual DESC
LIMIT 30;

-- distances: one table joined twice, and floating-point maths
SELECT a.landmark AS from_town, b.landmark AS to_town, count(*) AS rides,
  avg(111.2 * sqrt(power(a.lat - b.lat, 2) + power((a.long - b.long) * cos(radians(a.lat)), 2)))
    AS mean_km
FROM trips t
JOIN stations a ON a.station_id = t."Start Terminal"
JOIN stations b ON b.station_id = t."End Terminal"
GROUP BY a.landmark, b.landmark
ORDER BY from_town, to_town;

-- one_bike: a selective filter that returns whole rows
SELECT *
FROM trips
WHERE "Bike #" = 77 AND "Duration" > 600
ORDER BY "Trip ID" DESC
LIMIT 100;
