import { render } from "preact";
import { App } from "./App";
import { startLogin } from "./state/login";

void startLogin();

const root = document.getElementById("console");
if (root) render(<App />, root);
