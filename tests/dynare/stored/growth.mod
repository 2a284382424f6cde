// A growth model in levels, with a long lag, a news shock and correlated shocks.
// Consumption is not a state, and Dynare reports logs.
var C (long_name='Consumption') K A R Pi;
varexo e_a e_news e_pi;
varexo_det tax;
parameters alpha beta delta;
alpha = 0.33; beta = 0.99; delta = 0.025;
model;
1/C = beta/C(+1)*(alpha*A(+1)*K^(alpha - 1) + 1 - delta);
C + K + tax = A*K(-1)^alpha + (1 - delta)*K(-1);
log(A) = 0.7*log(A(-1)) + 0.2*log(A(-2)) + e_a + e_news(-2);
1/C = beta*R/Pi(+1)/C(+1);
R = 1.005/beta*(Pi/1.005)^1.5*exp(e_pi);
end;
steady_state_model;
A = 1;
K = (alpha/(1/beta - 1 + delta))^(1/(1 - alpha));
C = K^alpha - delta*K;
Pi = 1.005;
R = Pi/beta;
end;
shocks;
var e_a; stderr 0.02;
var e_news; stderr 0.01;
var e_pi; stderr 0.002;
corr e_a, e_pi = 0.3;
end;
stoch_simul(order=1, loglinear, irf=8, nograph, noprint, nomoments);
