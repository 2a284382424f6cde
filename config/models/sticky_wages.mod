/*
 * Pflueger and Rinaldi (2020) with sticky wages, in the manner of Erceg, Henderson and Levin (2000).
 * Wages, like prices, are reset at random and otherwise follow last quarter's inflation.
 * With alpha_w near zero this is pr2020.mod. The two wage parameters are our choice.
 * Everything is in quarterly decimals, as a deviation from the steady state.
 */

var x       (long_name='Output gap')
    pi      (long_name='Inflation')
    i       (long_name='Nominal rate')
    r       (long_name='Real rate')
    pi_star (long_name='Inflation target')
    w       (long_name='Real wage, less its flexible level')
    pi_w    (long_name='Wage inflation, less the growth of that level')
    dc      (long_name='Consumption growth');

varexo demand            $x$   (long_name='Demand')
       phillips_curve    $\pi$ (long_name='Phillips curve')
       short_term_policy $ST$  (long_name='Short-term policy')
       long_term_policy  $LT$  (long_name='Long-term policy');

parameters g        $g$          (long_name='Consumption growth rate')
           gamma    $\gamma$     (long_name='Utility curvature')
           r_bar    $\bar r$     (long_name='Steady-state real rate')
           theta0   $\theta_0$   (long_name='Persistence of surplus')
           theta2   $\theta_2$   (long_name='Habit on the lagged output gap')
           phi      $\phi$       (long_name='Smoothing of trend consumption')
           tau      $\tau$       (long_name='Capital share of production')
           eta      $\eta$       (long_name='Inverse Frisch elasticity')
           alpha    $\alpha$     (long_name='Price stickiness')
           theta    $\theta$     (long_name='Cross-goods substitutability')
           rho_a    $\rho^a$     (long_name='Productivity growth on the real rate')
           gamma_x  $\gamma^x$   (long_name='Policy response to output')
           gamma_pi $\gamma^\pi$ (long_name='Policy response to inflation')
           rho_i    $\rho^i$     (long_name='Policy persistence')
           alpha_w  $\alpha_w$   (long_name='Wage stickiness')
           theta_w  $\theta_w$   (long_name='Substitutability of kinds of labour');

// The calibration file ties the first four to its `preferences`, so change them there.
g = 1.89/400;
gamma = 2;
r_bar = 0.94/400;
theta0 = 0.87^(1/4);
theta2 = 0.6;
phi = 0.93;
tau = 1/3;
eta = 1;
alpha = 0.67;
theta = 6;
rho_a = 0.34;
gamma_x = 0.5/4;
gamma_pi = 1.5;
rho_i = 0.9;
alpha_w = 0.75;
theta_w = 6;

model(linear);
    # beta_g = exp(g - gamma*(1 - theta0)/2 - r_bar);  // the discount factor, with growth
    # omega = (tau + eta)/(1 - tau);
    # price_reset = (1 - alpha)*(1 - beta_g*alpha)/alpha;
    # price_slope = price_reset/(1 + omega*theta);
    # wage_slope = (1 - alpha_w)*(1 - beta_g*alpha_w)/alpha_w/(1 + eta*theta_w);

    [name='Euler equation']
    (1 + theta2)*x = x(+1) + theta2*x(-1) - (1/gamma - rho_a)*r + (1 + theta2)*demand;

    // Marginal cost is the real wage and decreasing returns; hours are x/(1 - tau).
    [name='Phillips curve']
    pi = (beta_g*pi(+1) + pi(-1) + price_slope*(w + tau/(1 - tau)*x))/(1 + beta_g)
         + phillips_curve;

    [name='Wage Phillips curve']
    pi_w - pi(-1) = beta_g*(pi_w(+1) - pi) + wage_slope*(eta/(1 - tau)*x - w);

    w = w(-1) + pi_w - pi;

    [name='Policy rule']
    i = rho_i*i(-1) + (1 - rho_i)*(pi_star + gamma_x*x + gamma_pi*(pi - pi_star))
        + short_term_policy;

    pi_star = pi_star(-1) + long_term_policy;
    r = i - pi(+1);
    dc = x - phi*x(-1) + rho_a*r(-1);
end;

shocks;
    var demand;            stderr 0.37/100;
    var phillips_curve;    stderr 0.49/400;
    var short_term_policy; stderr 0.37/400;
    var long_term_policy;  stderr 0.22/400;
end;

stoch_simul(order=1, irf=20);
