-- category_sales: a star join with filters on the dimensions
SELECT p.category, d.calendar_month, sum(f.amount - coalesce(f.discount, 0)) AS revenue,
  sum(f.quantity) AS units
FROM sales f
JOIN calendar d ON d.date_id = f.date_id
JOIN products p ON p.product_id = f.product_id
JOIN stores s ON s.store_id = f.store_id
JOIN customers c ON c.customer_id = f.customer_id
WHERE d.calendar_year = 2023 AND s.region IN ('East', 'West') AND c.segment = 'Trade'
GROUP BY p.category, d.calendar_month
ORDER BY category NULLS LAST, calendar_month;

-- channels: outer joins on keys that are mostly null
SELECT coalesce(m.channel, 'none') AS channel, coalesce(s.region, 'online') AS region,
  count(*) AS sold, count(f.customer_id) AS to_members, avg(f.discount) AS mean_discount
FROM sales f
LEFT JOIN promotions m ON m.promotion_id = f.promotion_id
LEFT JOIN stores s ON s.store_id = f.store_id
GROUP BY 1, 2
ORDER BY channel, region;

-- best_customers: a large dimension, skewed keys and a top-N
SELECT c.customer_id, c.email, c.segment, sum(f.amount) AS spent,
  count(DISTINCT f.order_id) AS order_count
FROM sales f JOIN customers c ON c.customer_id = f.customer_id
GROUP BY c.customer_id, c.email, c.segment
ORDER BY spent DESC
LIMIT 50;

-- sales_cube: a cube over attributes that have nulls of their own
SELECT c.segment, c.region, p.category,
  grouping(c.segment) + grouping(c.region) + grouping(p.category) AS rolled_up,
  sum(f.amount) AS revenue
FROM sales f
JOIN customers c ON c.customer_id = f.customer_id
JOIN products p ON p.product_id = f.product_id
GROUP BY CUBE (c.segment, c.region, p.category)
ORDER BY revenue DESC;

-- lapsed: EXISTS, NOT EXISTS and NOT IN on nullable keys
SELECT c.region, count(*) AS lapsed
FROM customers c
WHERE EXISTS (SELECT 1 FROM sales f WHERE f.customer_id = c.customer_id AND f.date_id < 20230101)
  AND NOT EXISTS (
    SELECT 1 FROM sales f WHERE f.customer_id = c.customer_id AND f.date_id >= 20240101)
  AND c.customer_id NOT IN (SELECT customer_id FROM refunds WHERE customer_id IS NOT NULL)
GROUP BY c.region
ORDER BY region NULLS LAST;

-- year_on_year: a large CTE joined to itself
WITH yearly AS (
  SELECT f.customer_id, d.calendar_year, sum(f.amount) AS spent
  FROM sales f JOIN calendar d ON d.date_id = f.date_id
  GROUP BY f.customer_id, d.calendar_year
)
SELECT later.calendar_year, count(*) AS returning_customers,
  sum(CASE WHEN later.spent > earlier.spent THEN 1 ELSE 0 END) AS spent_more,
  sum(later.spent - earlier.spent) AS growth
FROM yearly earlier JOIN yearly later
  ON later.customer_id = earlier.customer_id AND later.calendar_year = earlier.calendar_year + 1
GROUP BY later.calendar_year
ORDER BY calendar_year;

-- refund_rates: an outer join of two fact tables on two columns
SELECT p.brand, count(*) AS sold, count(r.order_id) AS sent_back,
  coalesce(sum(r.refunded), 0) / sum(f.amount) AS refund_share
FROM sales f
JOIN products p ON p.product_id = f.product_id
LEFT JOIN refunds r ON r.order_id = f.order_id AND r.line_number = f.line_number
GROUP BY p.brand
ORDER BY sold DESC
LIMIT 40;

-- top_products: the top five of each group, and shares, over an aggregate
SELECT category, place, product_name, revenue, category_share
FROM (
  SELECT p.category, p.product_name, sum(f.amount) AS revenue,
    rank() OVER (PARTITION BY p.category ORDER BY sum(f.amount) DESC) AS place,
    sum(f.amount) / sum(sum(f.amount)) OVER (PARTITION BY p.category) AS category_share
  FROM sales f JOIN products p ON p.product_id = f.product_id
  GROUP BY p.category, p.product_name
) AS ranked
WHERE place <= 5
ORDER BY category NULLS LAST, place;

-- bought_together: a self-join of the facts, grouped by millions of pairs
SELECT a.product_id AS one_product, b.product_id AS other_product, count(*) AS baskets
FROM sales a JOIN sales b ON b.order_id = a.order_id AND a.product_id < b.product_id
GROUP BY a.product_id, b.product_id
ORDER BY baskets DESC
LIMIT 20;

-- mail_domains: text functions and patterns on values that never repeat
SELECT lower(split_part(email, '@', 2)) AS mail_domain, count(*) AS members,
  count(*) FILTER (WHERE email LIKE '%7%x%@%') AS with_7_then_x,
  max(length(regexp_extract(email, '[0-9]+', 0))) AS longest_first_number
FROM customers
WHERE email IS NOT NULL
GROUP BY 1
ORDER BY mail_domain;

-- cohorts: customers by the month of their first order, and how many came back
WITH visits AS (
  SELECT DISTINCT f.customer_id, d.calendar_year * 12 + d.calendar_month AS month_number
  FROM sales f JOIN calendar d ON d.date_id = f.date_id
  WHERE f.customer_id IS NOT NULL
)
SELECT firsts.cohort, v.month_number - firsts.cohort AS months_later, count(*) AS active
FROM visits v
JOIN (SELECT customer_id, min(month_number) AS cohort FROM visits GROUP BY customer_id) AS firsts
  ON firsts.customer_id = v.customer_id
GROUP BY 1, 2
ORDER BY cohort, months_later;

-- big_spends: a correlated sub-query on a nullable key
SELECT f.store_id, count(*) AS big_sales, max(f.amount) AS biggest
FROM sales f
WHERE f.amount > (SELECT 3 * avg(o.amount) FROM sales o WHERE o.customer_id = f.customer_id)
GROUP BY f.store_id
ORDER BY big_sales DESC
LIMIT 20;

-- both_ways: set operations, in which nulls are equal
SELECT count(*) AS shoppers
FROM (
  (SELECT customer_id FROM sales WHERE store_id IS NULL
   INTERSECT
   SELECT customer_id FROM sales WHERE store_id IS NOT NULL)
  EXCEPT
  SELECT customer_id FROM refunds WHERE reason = 'late'
) AS loyal;
