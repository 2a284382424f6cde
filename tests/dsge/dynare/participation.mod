// The extended model of Horvath, Kaszab and Marsal, written apart from the Python version: in
// levels inside the equations, with the appendix's own adjustment cost and the bond chain in full.
// -DCONSTANT=1 holds debt constant; -DBONDS=n adds log bond prices up to n quarters.
var c_o c_r c n_o n_r n v f r r_f y w mc i k q pi pi_bar b tau p a g
@#for j in 1:BONDS
  nominal@{j} risk_neutral@{j}
@#endfor
;
varexo technology purchases policy
@#if !CONSTANT
  tax
@#endif
;
parameters share beta sigma phi ez habit_o habit_r alpha delta chi_k epsilon calvo rho_i g_pi g_y
  theta_pi spending debt rho_tau tau_b tau_y rho_a rho_g sigma_a sigma_g sigma_i sigma_tau
  chi_p v_ss y_ss tau_ss transfer;
share = 0.3; beta = 0.99; sigma = 2; phi = 1.5; ez = -148.3; habit_o = 0.5; habit_r = 0.3;
alpha = 1/3; delta = 0.02; chi_k = 2.5; epsilon = 6; calvo = 0.75; rho_i = 0.73; g_pi = 0.53;
g_y = 0.93/4; theta_pi = 0.7; spending = 0.17; debt = 1.47; rho_tau = 0.9; tau_b = 0.01;
tau_y = 0.02; rho_a = 0.95; rho_g = 0.95; sigma_a = 0.005; sigma_g = 0.004; sigma_i = 0.003/4;
sigma_tau = 0.001;

model;
# S = exp(c_o) - habit_o*exp(c_o(-1));
# M = beta*((exp(c_o(+1)) - habit_o*exp(c_o))/S)^(-sigma)*exp(v(+1) - f)^(-ez);
# X = exp(i - k(-1));
# X1 = exp(i(+1) - k);
# Omega = delta^(1/chi_k)*X^(1 - 1/chi_k)/(1 - 1/chi_k) + delta/(1 - chi_k);
# Omega1 = delta^(1/chi_k)*X1^(1 - 1/chi_k)/(1 - 1/chi_k) + delta/(1 - chi_k);
# D1 = exp(y(+1))*(1 - chi_p/2*(exp(pi(+1)) - 1)^2) - exp(w(+1))*exp(n(+1)) - exp(i(+1));
exp(n_o)^phi*S^sigma = (1 - tau)*exp(w);
exp(n_r)^phi*(exp(c_r) - habit_r*exp(c_r(-1)))^sigma = (1 - tau)*exp(w);
exp(c_r) = (1 - tau)*exp(w)*exp(n_r) + transfer;
exp(c) = share*exp(c_r) + (1 - share)*exp(c_o);
exp(n) = share*exp(n_r) + (1 - share)*exp(n_o);
v_ss*exp(v) = (S^(1 - sigma) - 1)/(1 - sigma) - exp(n_o)^(1 + phi)/(1 + phi) + beta*v_ss*exp(f);
1 = exp(v(+1) - f)^(1 - ez);
1 = exp(r)*M/exp(pi(+1));
1 = exp(r_f)*M;
exp(y) = exp(a)*exp(k(-1))^alpha*exp(n)^(1 - alpha);
exp(w) = (1 - alpha)*exp(mc)*exp(y)/exp(n);
exp(k) = (1 - delta + Omega)*exp(k(-1));
exp(q) = (X/delta)^(1/chi_k);
exp(q) = M*(alpha*exp(mc(+1))*exp(y(+1))/exp(k) - X1 + exp(q(+1))*(1 - delta + Omega1));
chi_p*(exp(pi) - 1)*exp(pi) = 1 - epsilon + epsilon*exp(mc)
  + chi_p*M*(exp(pi(+1)) - 1)*exp(pi(+1))*exp(y(+1))/exp(y);
exp(y)*(1 - chi_p/2*(exp(pi) - 1)^2) = exp(c) + exp(i) + exp(g);
pi_bar = theta_pi*pi_bar(-1) + (1 - theta_pi)*pi;
r = rho_i*r(-1) + (1 - rho_i)*(-log(beta) + (1 + g_pi)*pi_bar + g_y*log(exp(y)/y_ss))
  + sigma_i*policy;
b + tau*exp(w)*exp(n) = exp(r(-1))*b(-1)/exp(pi) + exp(g);
@#if CONSTANT
b = debt*y_ss;
@#else
tau - tau_ss = rho_tau*(tau(-1) - tau_ss) + tau_b*(b(-1)/y_ss - debt)
  + tau_y*(exp(y(-1))/y_ss - 1) + sigma_tau*tax;
@#endif
exp(p) = M*(exp(p(+1)) + D1);
a = rho_a*a(-1) + sigma_a*technology;
g = (1 - rho_g)*log(spending*y_ss) + rho_g*g(-1) + sigma_g*purchases;
@#for j in 1:BONDS
  @#if j == 1
exp(nominal1) = M/exp(pi(+1));
risk_neutral1 = -r;
  @#else
exp(nominal@{j}) = M*exp(nominal@{j-1}(+1))/exp(pi(+1));
exp(risk_neutral@{j}) = exp(risk_neutral@{j-1}(+1))/exp(r);
  @#endif
@#endfor
end;

steady_state_model;
chi_p = (epsilon - 1)*calvo/((1 - calvo)*(1 - beta*calvo));
mc = log((epsilon - 1)/epsilon);
KY = alpha*exp(mc)/(1/beta - 1 + delta);
YN = KY^(alpha/(1 - alpha));
w = log((1 - alpha)*exp(mc)*YN);
CY = 1 - spending - delta*KY;
tau_ss = (spending + (1/beta - 1)*debt)/((1 - alpha)*exp(mc));
tau = tau_ss;
H = share*(1 - habit_r)^(-sigma/phi) + (1 - share)*(1 - habit_o)^(-sigma/phi);
n = log(H^phi*(1 - tau)*exp(w)*(CY*YN)^(-sigma))/(phi + sigma);
y_ss = YN*exp(n);
y = log(y_ss); c = log(CY*y_ss); c_o = c; c_r = c;
n_o = log((1 - tau)*exp(w)*((1 - habit_o)*exp(c))^(-sigma))/phi;
n_r = log((1 - tau)*exp(w)*((1 - habit_r)*exp(c))^(-sigma))/phi;
transfer = exp(c) - (1 - tau)*exp(w + n_r);
v_ss = ((((1 - habit_o)*exp(c))^(1 - sigma) - 1)/(1 - sigma) - exp(n_o)^(1 + phi)/(1 + phi))/(1 - beta);
v = 0; f = 0; q = 0; pi = 0; pi_bar = 0; a = 0; r = -log(beta); r_f = r;
k = log(KY*y_ss); i = log(delta) + k; g = log(spending*y_ss); b = debt*y_ss;
p = log(beta*(y_ss - exp(w + n) - exp(i))/(1 - beta));
@#for j in 1:BONDS
nominal@{j} = -@{j}*r; risk_neutral@{j} = -@{j}*r;
@#endfor
end;

shocks; var technology = 1; var purchases = 1; var policy = 1;
@#if !CONSTANT
  var tax = 1;
@#endif
end;
steady;
@#if ORDER == 2
stoch_simul(order=2, pruning, irf=0, ar=1, nodecomposition, noprint);
@#else
stoch_simul(order=@{ORDER}, pruning, irf=0, nomoments, noprint);
@#endif
